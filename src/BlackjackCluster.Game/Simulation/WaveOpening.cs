using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static BlackjackCluster.Game.WaveLanes;

namespace BlackjackCluster.Game;

/// <summary>Deals a block up to the first decision, 32 rounds at once. The dealers draw now too, which an infinite shoe allows.</summary>
internal sealed unsafe class WaveOpening(CellTable cells)
{
    private readonly WaveDealer dealer = new(cells.Rules);
    private readonly byte[] scratch = new byte[2 * Shoe.BlockRounds];
    private readonly Vector256<byte> valueOfFace = Table(HardValue);

    // Kinds by the low four bits of the total with aces as 1, which tell hard 5 to 19 apart, and by the value of a pair's card.
    private readonly Vector256<byte> hardKinds = Table(low =>
        low switch
        {
            < 4 => cells.KindDealt(low + 6, 10, 0, 1),
            < 13 => cells.KindDealt(2, low - 2, 0, 1),
            _ => cells.KindDealt(low - 10, 10, 0, 1),
        }
    );

    private readonly Vector256<byte> softKinds = Table(low =>
        low is >= 3 and <= 10 ? cells.KindDealt(Cards.Ace, low - 1, 0, 1) : 0
    );
    private readonly Vector256<byte> pairKinds = Table(value =>
        value is >= 1 and <= 10 ? cells.KindDealt(Cards.OfFace[value - 1], Cards.OfFace[value - 1], 0, 1) : 0
    );

    /// <summary>Settles the naturals of both sides, and appends the other rounds at <paramref name="end"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public RoundTotals Deal(RandomWords words, int from, int to, ref int* end)
    {
        fixed (byte* dealers = scratch)
        fixed (ulong* keptLanes = KeptLanes)
        {
            int first = from & -ByteRounds,
                last = to + ByteRounds - 1 & -ByteRounds,
                naturals = 0,
                losses = 0;
            var hands = dealers + Shoe.BlockRounds;
            var target = end;
            dealer.Play(words, first, last, dealers);
            DealTwoFaces(words, Shoe.PlayerDraw, first, last, hands);
            for (var lane = first; lane < last; lane += ByteRounds)
            {
                var wanted =
                    uint.MaxValue << Math.Max(from - lane, 0) & uint.MaxValue >> Math.Max(lane + ByteRounds - to, 0);
                var natural = ToKinds(hands + lane) & wanted;
                var blackjack =
                    Vector256
                        .Equals(
                            LowBits(Vector256.Load(dealers + lane)),
                            Vector256.Create((byte)HandTransitions.Blackjack)
                        )
                        .ExtractMostSignificantBits() & wanted;
                naturals += BitOperations.PopCount(natural & ~blackjack);
                losses += BitOperations.PopCount(blackjack & ~natural);

                var open = wanted & ~(natural | blackjack);
                for (var at = lane; at < lane + ByteRounds; at += 8, open >>= 8)
                {
                    var rounds =
                        Vector256.Create(at)
                        | Vector256<int>.Indices
                        | Avx2.ConvertToVector256Int32(dealers + at) << DealerShift
                        | Avx2.ConvertToVector256Int32(hands + at) << KindShift;
                    target = Append(target, rounds, open & 0xFF, keptLanes);
                }
            }

            end = target;
            return new RoundTotals(to - from, -2 * losses, 4 * losses, naturals);
        }
    }

    /// <summary>Replaces 32 hands' faces with their kinds, and returns a bit for each natural.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint ToKinds(byte* hands)
    {
        var faces = Vector256.Load(hands);
        Vector256<byte> left = Avx2.Shuffle(valueOfFace, HighBits(faces)),
            right = Avx2.Shuffle(valueOfFace, LowBits(faces)),
            total = left + right;
        var soft = Vector256.Equals(Vector256.Min(left, right), Vector256<byte>.One);
        var unpaired = Vector256.ConditionalSelect(
            soft,
            Avx2.Shuffle(softKinds, total),
            Avx2.Shuffle(hardKinds, total)
        );
        Vector256
            .ConditionalSelect(Vector256.Equals(left, right), Avx2.Shuffle(pairKinds, left), unpaired)
            .Store(hands);
        return (soft & Vector256.Equals(total, Vector256.Create((byte)11))).ExtractMostSignificantBits();
    }
}
