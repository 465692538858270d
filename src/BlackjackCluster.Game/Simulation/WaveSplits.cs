using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static BlackjackCluster.Game.HandTransitions;
using static BlackjackCluster.Game.WaveLanes;

namespace BlackjackCluster.Game;

/// <summary>
/// Plays split rounds in waves of their own, where nothing is tallied. A block has too few to fill the vectors,
/// so they wait here with their keys until several blocks have added theirs.
/// </summary>
internal sealed unsafe class WaveSplits(CellTable cells)
{
    private const int Enough = 256,
        Capacity = Enough + Shoe.BlockRounds + 8;

    // The queue has a column for each of these. Waiting is a stack of the hands with one card, each as the byte of its pair's kind.
    private const int Round = 0,
        Waiting = Capacity,
        Counter = 2 * Capacity,
        Hands = 3 * Capacity,
        Won = 4 * Capacity;
    private const int LowKey = 5 * Capacity,
        HighKey = 6 * Capacity;

    /// <summary>The kind of a round whose next hand is due its second card.</summary>
    private const int BetweenHands = 0xFF;

    private readonly HandTransitions tables = For(cells);
    private readonly int maxHands = cells.Rules.MaxHands;
    private readonly int[] columns = new int[HighKey + Capacity];
    private int count;

    /// <summary>Whether <see cref="Finish"/> is due before the next block is added.</summary>
    public bool IsFull => count >= Enough;

    /// <summary>Queues rounds whose first decision was to split. It reads whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Add(RandomWords words, int* splits, int added)
    {
        fixed (int* end = &columns[count])
        {
            for (var i = 0; i < added; i += 8)
            {
                var rounds = Vector256.Load(splits + i);
                WithKinds(rounds, Vector256.Create(BetweenHands)).Store(end + Round + i);
                ((rounds >>> KindShift) * 0x101).Store(end + Waiting + i);
                (
                    rounds & Vector256.Create(LaneMask) | Vector256.Create(Shoe.FirstDecisionDraw + 1 << Shoe.LaneBits)
                ).Store(end + Counter + i);
                Vector256.Create(2).Store(end + Hands + i);
                Vector256<int>.Zero.Store(end + Won + i);
                Vector256.Create(words.Low).AsInt32().Store(end + LowKey + i);
                Vector256.Create(words.High).AsInt32().Store(end + HighKey + i);
            }
        }

        count += added;
    }

    /// <summary>Plays the queued rounds to their end. The totals leave out the number of rounds, which the opening counted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public RoundTotals Finish<TPlayer>(TPlayer player)
        where TPlayer : struct, IWavePlayer
    {
        Vector256<int> sum = default,
            squares = default;
        fixed (
            int* queue = columns,
                afterSplit = tables.AfterSplit
        )
        fixed (ulong* keptLanes = KeptLanes)
        {
            for (int* end = queue + count, next; end > queue; end = next)
            {
                // Lanes past the end become round 0 of kind 0, which is safe to look up.
                Vector256<int>.Zero.Store(end + Round);
                for (var at = queue; at < end; at += 8)
                    DealSecondCards(at, afterSplit);
                for (var at = queue; at < end; at += 8)
                    Decide(player, at);

                next = queue;
                for (var at = queue; at < end; at += 8)
                {
                    var wanted = Vector256.LessThan(Vector256<int>.Indices, Vector256.Create((int)(end - at)));
                    var over =
                        IsBetweenHands(Vector256.Load(at + Round))
                        & Vector256.Equals(Vector256.Load(at + Waiting), Vector256<int>.Zero);
                    var halves = Vector256.Load(at + Won) & over & wanted;
                    sum += halves;
                    squares += halves * halves;

                    var keep = Vector256.AndNot(wanted, over).ExtractMostSignificantBits();
                    for (var column = Waiting; column <= HighKey; column += Capacity)
                        Append(next + column, Vector256.Load(at + column), keep, keptLanes);
                    next = Append(next + Round, Vector256.Load(at + Round), keep, keptLanes);
                }
            }
        }

        count = 0;
        return new RoundTotals(0, Vector256.Sum(sum), Vector256.Sum(squares), 0);
    }

    /// <summary>Starts the next waiting hand of each round that is between hands. A split ace stands at once, so its round stays between hands.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void DealSecondCards(int* at, int* afterSplit)
    {
        Vector256<int> rounds = Vector256.Load(at + Round),
            waiting = Vector256.Load(at + Waiting),
            due = IsBetweenHands(rounds);
        var pairs = waiting & Vector256.Create(0xFF) & due;
        var full = Vector256.Equals(Vector256.Load(at + Hands), Vector256.Create(maxHands));
        var dealt = new WaveSteps(
            Avx2.GatherVector256(afterSplit, pairs + pairs - full << FaceBits | Take(at, due) >>> Draw.ChanceBits, 4)
                << MoveBits
        );
        var aces = Vector256.Equals(pairs, Vector256.Create(tables.AcesKind));

        (Vector256.Load(at + Won) + (dealt.Halves(rounds) & aces)).Store(at + Won);
        Vector256.ConditionalSelect(due, waiting >>> 8, waiting).Store(at + Waiting);
        Vector256
            .ConditionalSelect(Vector256.AndNot(due, aces), WithKinds(rounds, dealt.Kinds), rounds)
            .Store(at + Round);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Decide<TPlayer>(TPlayer player, int* at)
        where TPlayer : struct, IWavePlayer
    {
        Vector256<int> rounds = Vector256.Load(at + Round),
            waiting = Vector256.Load(at + Waiting),
            asked = ~IsBetweenHands(rounds);
        var steps = new WaveSteps(player.Steps(rounds & asked, Take(at, asked), twoCards: true) & asked);
        var splits = steps.Is(Move.Split);

        (Vector256.Load(at + Won) + steps.Halves(rounds & asked)).Store(at + Won);
        (Vector256.Load(at + Hands) - splits).Store(at + Hands);
        Vector256
            .ConditionalSelect(splits, waiting << 16 | (rounds >>> KindShift) * 0x101, waiting)
            .Store(at + Waiting);
        WithKinds(rounds, Vector256.ConditionalSelect(steps.StillOpen, steps.Kinds, Vector256.Create(BetweenHands)))
            .Store(at + Round);
    }

    /// <summary>Each round's next draw, which only the rounds that are <paramref name="taking"/> use up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Take(int* at, Vector256<int> taking)
    {
        var counters = Vector256.Load(at + Counter);
        (counters + (taking & Vector256.Create(Shoe.BlockRounds))).Store(at + Counter);
        return Draws(RandomWords.At(counters, Vector256.Load((uint*)at + LowKey), Vector256.Load((uint*)at + HighKey)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> IsBetweenHands(Vector256<int> rounds) =>
        Vector256.Equals(rounds >>> KindShift, Vector256.Create(BetweenHands));
}
