using System.Numerics;
using System.Runtime.CompilerServices;
using BlackjackCluster.Game.Numerics;
using static BlackjackCluster.Game.Simulation.Waves.WaveLanes;

namespace BlackjackCluster.Game.Simulation.Waves;

/// <summary>
/// Deals a block up to the first decision, a byte per round. The dealers draw now too, which an infinite shoe allows.
/// </summary>
internal sealed unsafe class WaveOpening(CellTable cells)
{
    private readonly WaveDealer dealer = new(cells.Rules);
    private readonly Payoffs payoffs = new(cells.Rules);
    private readonly byte[] scratch = new byte[2 * Shoe.BlockRounds];
    private readonly Vector<byte> valueOfFace = Table(WaveDraws.HardValue);
    private readonly Vector<byte> hardKinds = Table(lowBits => HardKind(cells, lowBits));
    private readonly Vector<byte> softKinds = Table(total => SoftKind(cells, total));
    private readonly Vector<byte> pairKinds = Table(value => PairKind(cells, value));

    /// <summary>Settles the rounds that end on the deal, and appends the others at <paramref name="end"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public RoundTotals Deal(RandomWords words, int from, int to, ref int* end)
    {
        fixed (byte* dealers = scratch)
        fixed (byte* keptLanes = KeptLanes)
        {
            var hands = dealers + Shoe.BlockRounds;
            var first = from & -ByteWidth;
            var last = (to + ByteWidth - 1) & -ByteWidth;
            dealer.Play(words, first, last, dealers);
            WaveDraws.DealTwoFaces(words, Shoe.PlayerDraw, first, last, hands);

            var naturals = 0;
            var losses = 0;
            var target = end;
            for (var lane = first; lane < last; lane += ByteWidth)
            {
                var wanted = LanesWithin(from - lane, to - lane);
                var natural = ToKinds(hands + lane);
                var blackjack = Blackjacks(dealers + lane);
                var paidOrPushed = payoffs.AsksNaturals ? 0 : natural & wanted;
                var lost = payoffs.Peeks ? blackjack & ~natural & wanted : 0;
                naturals += BitOperations.PopCount(paidOrPushed & ~blackjack);
                losses += BitOperations.PopCount(lost);

                var open = wanted & ~(paidOrPushed | lost);
                for (var at = lane; at < lane + ByteWidth; at += Width)
                {
                    var lanes = Vector.Create(at) | Vector<int>.Indices;
                    var rounds = OpenRound.Of(lanes, Widen(dealers + at), Widen(hands + at));
                    target = Append(target, rounds, (uint)open & ((1u << Width) - 1), keptLanes);
                    open >>= Width;
                }
            }

            end = target;
            return new RoundTotals(to - from, -2 * losses, 4 * losses, naturals);
        }
    }

    /// <summary>The low four bits of a total tell hard 5 to 19 apart.</summary>
    private static int HardKind(CellTable cells, int lowBits)
    {
        var total = lowBits < 4 ? lowBits + 16 : lowBits;
        var first = total <= 12 ? 2 : 10;
        return cells.KindDealt(first, total - first, 0, 1);
    }

    /// <summary>By the total with the ace as 1.</summary>
    private static int SoftKind(CellTable cells, int total)
    {
        var highestAsked = cells.Rules.IsGymnasium ? 11 : 10;
        return total >= 3 && total <= highestAsked ? cells.KindDealt(Cards.Ace, total - 1, 0, 1) : 0;
    }

    /// <summary>By the value of one card, with the ace as 1.</summary>
    private static int PairKind(CellTable cells, int value) =>
        value is >= 1 and <= 10 ? cells.KindDealt(Cards.OfFace[value - 1], Cards.OfFace[value - 1], 0, 1) : 0;

    /// <summary>A bit for each of a vector's bytes from <paramref name="from"/> up to <paramref name="to"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong LanesWithin(int from, int to)
    {
        var fromOn = ulong.MaxValue << Math.Max(from, 0);
        var belowTo = ulong.MaxValue >> (64 - Math.Min(to, ByteWidth));
        return fromOn & belowTo;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Blackjacks(byte* dealers)
    {
        var strengths = LowBits(Vector.Load(dealers));
        return TopBits(Vector.Equals(strengths, Vector.Create((byte)HandTransitions.Blackjack)));
    }

    /// <summary>Replaces a vector of hands' faces with their kinds, and returns a bit for each natural.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong ToKinds(byte* hands)
    {
        var faces = Vector.Load(hands);
        var left = LookUp(valueOfFace, HighBits(faces));
        var right = LookUp(valueOfFace, LowBits(faces));
        var total = left + right;
        var soft = Vector.Equals(Vector.Min(left, right), Vector<byte>.One);
        var paired = Vector.Equals(left, right);
        var unpaired = Vector.ConditionalSelect(soft, LookUp(softKinds, total), LookUp(hardKinds, total));
        Vector.ConditionalSelect(paired, LookUp(pairKinds, left), unpaired).Store(hands);
        return TopBits(soft & Vector.Equals(total, Vector.Create((byte)11)));
    }
}
