using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static BlackjackCluster.Game.HandTransitions;
using static BlackjackCluster.Game.WaveLanes;

namespace BlackjackCluster.Game;

/// <summary>Plays the dealer's hand of 32 rounds at once, one byte each.</summary>
internal sealed unsafe class WaveDealer(Rules rules)
{
    // A total counts aces as 1 and starts here. From 17 on its top bit is set, and below that its low bits are the total less 1.
    private const byte Start = Top - 17,
        Top = 0x80;

    private readonly Vector256<byte> upcardOfFace = Table(face =>
        (face == 0 ? Cards.Ace : Math.Clamp(face + 1, 2, 10)) - Cards.Lowest << 4
    );
    private readonly Vector256<byte> valueOfTry = Table(bits => HardValue(bits - 1));
    private readonly Vector256<byte> standsWithAce = Table(low =>
        low + 11 >= (rules.HitsSoft17 ? 18 : 17) && low + 11 <= 21 ? Top : 0
    );
    private readonly Vector256<byte> softStrength = Table(low => Strength(low + 11));
    private readonly Vector256<byte> hardStrength = Table(low => low + 17 > 21 ? DealerBust : Strength(low + 17));

    /// <summary>Writes a byte per lane: 16 times the upcard less 2, plus the final strength. The bounds are multiples of 32.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Play(RandomWords words, int from, int to, byte* dealers)
    {
        DealTwoFaces(words, Shoe.DealerDraw, from, to, dealers);
        for (var lane = from; lane < to; lane += ByteRounds)
        {
            var faces = Vector256.Load(dealers + lane);
            Vector256<byte> total = Vector256.Create(Start),
                ace = default,
                stands = default;
            Take(HighBits(faces) + Vector256<byte>.One, ref total, ref ace, ref stands);
            Take(LowBits(faces) + Vector256<byte>.One, ref total, ref ace, ref stands);
            var blackjack = ace & Vector256.Equals(total, Vector256.Create((byte)(Start + 11)));

            // Six tries finish most groups, so the loop's exit is predictable.
            var counters = Vector256.Create(Shoe.DealerWords | lane >> 2) + Vector256<int>.Indices;
            for (
                var word = 0;
                word < 3 || Avx2.MoveMask(stands) != -1;
                word++, counters += Vector256.Create(Shoe.BlockRounds)
            )
            {
                var tries = words.At(counters).AsByte();
                Take(LowBits(tries), ref total, ref ace, ref stands);
                Take(HighBits(tries), ref total, ref ace, ref stands);
            }

            // A shuffle gives 0 for the other kind of total. Subtracting a mask adds 1, which turns 21 into a blackjack.
            var strength =
                (Avx2.Shuffle(softStrength, total) | Avx2.Shuffle(hardStrength, total ^ Vector256.Create(Top)))
                - blackjack;
            (Avx2.Shuffle(upcardOfFace, HighBits(faces)) | strength).Store(dealers + lane);
        }
    }

    /// <summary>Gives a card, as <see cref="Shoe.DealerCard"/> reads four bits, to each dealer whose top bit of <paramref name="stands"/> is clear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Take(
        Vector256<byte> bits,
        ref Vector256<byte> total,
        ref Vector256<byte> ace,
        ref Vector256<byte> stands
    )
    {
        total = Avx2.BlendVariable(total + Avx2.Shuffle(valueOfTry, bits), total, stands);

        // A dealer who stands has an ace already or no use for one, so this needs no mask.
        ace |= Vector256.Equals(bits, Vector256<byte>.One);
        stands = total | Avx2.Shuffle(standsWithAce, total) & ace;
    }
}
