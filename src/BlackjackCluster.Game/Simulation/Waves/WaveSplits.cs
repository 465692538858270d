using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using BlackjackCluster.Game.Numerics;
using static BlackjackCluster.Game.Simulation.HandTransitions;
using static BlackjackCluster.Game.Simulation.Waves.WaveLanes;

namespace BlackjackCluster.Game.Simulation.Waves;

/// <summary>
/// Plays split rounds in waves of their own, where nothing is tallied. A block has too few to fill the vectors,
/// so they wait here with their keys until several blocks have added theirs.
/// </summary>
internal sealed unsafe class WaveSplits(CellTable cells)
{
    private const int Enough = 256;
    private const int Capacity = Enough + Shoe.BlockRounds + Lanes.Widest;

    // The queue has a column for each of these. Waiting is a stack of the hands with one card, each as the byte of its
    // pair's kind.
    private const int Round = 0;
    private const int Waiting = Capacity;
    private const int Counter = 2 * Capacity;
    private const int Hands = 3 * Capacity;
    private const int Won = 4 * Capacity;
    private const int LowKey = 5 * Capacity;
    private const int HighKey = 6 * Capacity;

    private const int KindBits = 8;
    private const int KindMask = (1 << KindBits) - 1;

    /// <summary>The kind of a round whose next hand is due its second card.</summary>
    private const int BetweenHands = KindMask;

    private readonly HandTransitions tables = For(cells);
    private readonly WavePayoffs payoffs = new(new Payoffs(cells.Rules));
    private readonly int maxHands = cells.Rules.MaxHands;
    private readonly int[] columns = new int[HighKey + Capacity];
    private int count;

    /// <summary>Whether <see cref="Finish"/> is due before the next block is added.</summary>
    public bool IsFull => count >= Enough;

    /// <summary>Queues rounds whose first decision was to split. It reads whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Add(RandomWords words, int* splits, int added)
    {
        Debug.Assert(count + added + Width <= Capacity);
        Debug.Assert(cells.ReachableKinds <= BetweenHands);
        fixed (int* end = &columns[count])
        {
            for (var i = 0; i < added; i += Width)
            {
                var rounds = Vector.Load(splits + i);
                OpenRound.WithKinds(rounds, Vector.Create(BetweenHands)).Store(end + Round + i);
                BothHands(rounds).Store(end + Waiting + i);
                OpenRound.Counters(rounds, Shoe.FirstDecisionDraw + 1).Store(end + Counter + i);
                Vector.Create(2).Store(end + Hands + i);
                Vector<int>.Zero.Store(end + Won + i);
                Vector.Create((int)words.Low).Store(end + LowKey + i);
                Vector.Create((int)words.High).Store(end + HighKey + i);
            }
        }

        count += added;
    }

    /// <summary>
    /// Plays the queued rounds to their end. The totals leave out the number of rounds, which the opening counted.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public RoundTotals Finish<TPlayer>(TPlayer player)
        where TPlayer : struct, IWavePlayer
    {
        RoundTotals totals = default;
        fixed (int* queue = columns)
        fixed (int* afterSplit = tables.AfterSplit)
        {
            while (count > 0)
            {
                var end = queue + count;

                // Lanes past the end must be safe to look up.
                Vector<int>.Zero.Store(end + Round);
                for (var at = queue; at < end; at += Width)
                    DealSecondCards(at, afterSplit);
                for (var at = queue; at < end; at += Width)
                    Decide(player, at);
                totals += DropFinished(queue);
            }
        }

        return totals;
    }

    /// <summary>Takes the rounds that are over out of the queue, and returns what they won.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private RoundTotals DropFinished(int* queue)
    {
        var sum = Vector<int>.Zero;
        var squares = Vector<int>.Zero;
        var end = queue + count;
        var next = queue;
        fixed (byte* keptLanes = KeptLanes)
        {
            for (var at = queue; at < end; at += Width)
            {
                var wanted = FirstLanes((int)(end - at));
                var noneWaiting = Vector.Equals(Vector.Load(at + Waiting), Vector<int>.Zero);
                var over = IsBetweenHands(Vector.Load(at + Round)) & noneWaiting;
                var halves = Vector.Load(at + Won) & over & wanted;
                sum += halves;
                squares += halves * halves;

                var keep = (uint)TopBits(Vector.AndNot(wanted, over));
                for (var column = Waiting; column <= HighKey; column += Capacity)
                    Append(next + column, Vector.Load(at + column), keep, keptLanes);
                next = Append(next + Round, Vector.Load(at + Round), keep, keptLanes);
            }
        }

        count = (int)(next - queue);
        return RoundTotals.Winnings(Vector.Sum(sum), Vector.Sum(squares));
    }

    /// <summary>
    /// Starts the next waiting hand of each round that is between hands. If it stands at once, the round stays
    /// between hands.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void DealSecondCards(int* at, int* afterSplit)
    {
        var rounds = Vector.Load(at + Round);
        var waiting = Vector.Load(at + Waiting);
        var due = IsBetweenHands(rounds);
        var pairs = waiting & Vector.Create(KindMask) & due;
        var tableIsFull = Vector.Equals(Vector.Load(at + Hands), Vector.Create(maxHands));

        // As in HandTransitions.SplitAt. Subtracting a mask adds 1.
        var rows = pairs + pairs - tableIsFull;
        var states = Gather(afterSplit, (rows << FaceBits) | WaveDraws.Faces(Take(at, due)));
        var dealt = new WaveSteps(states << MoveBits);
        var standing = Vector.GreaterThan(states & Vector.Create(StandsAtOnce), Vector<int>.Zero) & due;
        var asked = Vector.AndNot(due, standing);

        (Vector.Load(at + Won) + (payoffs.Halves(dealt, rounds) & standing)).Store(at + Won);
        Vector.ConditionalSelect(due, waiting >>> KindBits, waiting).Store(at + Waiting);
        Vector.ConditionalSelect(asked, OpenRound.WithKinds(rounds, dealt.Kinds), rounds).Store(at + Round);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Decide<TPlayer>(TPlayer player, int* at)
        where TPlayer : struct, IWavePlayer
    {
        var rounds = Vector.Load(at + Round);
        var waiting = Vector.Load(at + Waiting);
        var asked = ~IsBetweenHands(rounds);
        var steps = new WaveSteps(player.StepsAfterSplit(rounds & asked, Take(at, asked)) & asked);
        var splits = steps.Is(Move.Split);
        var twoMoreWaiting = (waiting << (2 * KindBits)) | BothHands(rounds);
        var kinds = Vector.ConditionalSelect(steps.StillOpen, steps.Kinds, Vector.Create(BetweenHands));

        (Vector.Load(at + Won) + payoffs.Halves(steps, rounds & asked)).Store(at + Won);
        (Vector.Load(at + Hands) - splits).Store(at + Hands);
        Vector.ConditionalSelect(splits, twoMoreWaiting, waiting).Store(at + Waiting);
        OpenRound.WithKinds(rounds, kinds).Store(at + Round);
    }

    /// <summary>Each round's next draw, which only the rounds that are <paramref name="taking"/> use up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Take(int* at, Vector<int> taking)
    {
        var counters = Vector.Load(at + Counter);
        (counters + (taking & Vector.Create(Shoe.BlockRounds))).Store(at + Counter);
        var lowKeys = Vector.Load((uint*)at + LowKey);
        var highKeys = Vector.Load((uint*)at + HighKey);
        return WaveDraws.From(RandomWords.At(counters, lowKeys, highKeys));
    }

    /// <summary>The two waiting hands that splitting each round's pair makes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> BothHands(Vector<int> rounds)
    {
        var pairs = OpenRound.Kinds(rounds);
        return (pairs << KindBits) | pairs;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> IsBetweenHands(Vector<int> rounds) =>
        Vector.Equals(OpenRound.Kinds(rounds), Vector.Create(BetweenHands));
}
