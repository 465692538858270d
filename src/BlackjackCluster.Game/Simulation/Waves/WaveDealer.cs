using System.Numerics;
using System.Runtime.CompilerServices;
using BlackjackCluster.Game.Numerics;
using static BlackjackCluster.Game.Simulation.HandTransitions;
using static BlackjackCluster.Game.Simulation.Waves.WaveLanes;

namespace BlackjackCluster.Game.Simulation.Waves;

/// <summary>Plays the dealer's hand of a vector of rounds at once, one byte each.</summary>
internal sealed unsafe class WaveDealer(Rules rules)
{
    /// <summary>
    /// A total counts aces as 1 and starts here. From 17 on its top bit is set, and below that its low bits are the
    /// total less 1.
    /// </summary>
    private const byte Start = Top - 17;

    /// <summary>The six tries in these words finish most vectors, so the loop's exit is predictable.</summary>
    private const int LeastWords = 3;

    private readonly Vector<byte> upcardOfFace = Table(face => UpcardIndex(face) << OpenRound.FieldBits);
    private readonly Vector<byte> valueOfTry = Table(bits => WaveDraws.HardValue(bits - 1));
    private readonly Vector<byte> standsWithAce = Table(low => StandsOnSoft(low + 11, rules) ? Top : 0);
    private readonly Vector<byte> softStrength = Table(low => Strength(low + 11));
    private readonly Vector<byte> hardStrength = Table(low => low + 17 > 21 ? DealerBust : Strength(low + 17));

    /// <summary>
    /// Writes a byte per lane: the upcard less 2 in the high bits, and the final strength in the low ones.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Play(RandomWords words, int from, int to, byte* dealers)
    {
        WaveDraws.DealTwoFaces(words, Shoe.DealerDraw, from, to, dealers);
        for (var lane = from; lane < to; lane += ByteWidth)
        {
            var faces = Vector.Load(dealers + lane);
            var total = Vector.Create(Start);
            var ace = Vector<byte>.Zero;
            var stands = Vector<byte>.Zero;
            Take(HighBits(faces) + Vector<byte>.One, ref total, ref ace, ref stands);
            Take(LowBits(faces) + Vector<byte>.One, ref total, ref ace, ref stands);
            var blackjack = ace & Vector.Equals(total, Vector.Create((byte)(Start + 11)));

            var counters = Vector.Create(Shoe.DealerWords | (lane / Shoe.RoundsPerWord)) + Vector<int>.Indices;
            for (var word = 0; word < LeastWords || !AllHaveTop(stands); word++)
            {
                var tries = Vector.AsVectorByte(words.At(counters));
                Take(LowBits(tries), ref total, ref ace, ref stands);
                Take(HighBits(tries), ref total, ref ace, ref stands);
                counters += Vector.Create(Shoe.BlockRounds);
            }

            // Each look-up gives 0 for the other kind of total.
            var strength = LookUp(softStrength, total) | LookUp(hardStrength, total ^ Vector.Create(Top));

            // Subtracting a mask adds 1, which turns 21 into a blackjack.
            strength -= blackjack;
            (LookUp(upcardOfFace, HighBits(faces)) | strength).Store(dealers + lane);
        }
    }

    private static int UpcardIndex(int face) => face < Cards.Faces ? Cards.OfFace[face] - Cards.Lowest : 0;

    private static bool StandsOnSoft(int total, Rules rules) => total <= 21 && !rules.DealerDraws(total, soft: true);

    /// <summary>
    /// Gives a card, as <see cref="Shoe.DealerCard"/> reads four bits, to each dealer whose top bit of
    /// <paramref name="stands"/> is clear.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Take(Vector<byte> bits, ref Vector<byte> total, ref Vector<byte> ace, ref Vector<byte> stands)
    {
        total = IfTop(stands, total, total + LookUp(valueOfTry, bits));

        // A dealer who stands has an ace already or no use for one, so this needs no mask.
        ace |= Vector.Equals(bits, Vector<byte>.One);
        stands = total | (LookUp(standsWithAce, total) & ace);
    }
}
