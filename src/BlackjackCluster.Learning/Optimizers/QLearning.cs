using System.Runtime.CompilerServices;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Cells;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Learning.Parameters;
using BlackjackCluster.Learning.ParameterSharing;

namespace BlackjackCluster.Learning.Optimizers;

/// <summary>
/// Q-learning (Watkins, 1989) that explores by upper confidence bounds. The policy is greedy. If it updates after every
/// hand, a generation is one unit. If its values are frozen for the batch, a unit is a shard.
/// </summary>
internal sealed class QLearning : IOptimizer
{
    /// <summary>
    /// A bet in a tally's fixed point. The largest batch of the largest targets stays far inside 64 bits.
    /// </summary>
    private const double Bet = 1 << 28;

    private static readonly Parameter Exploration = Parameter.Real(
        "exploration",
        4,
        0,
        1e6,
        "c in the bonus c sqrt(ln hands / visits), which is doubled for double and split"
    );
    private static readonly Parameter Recency = Parameter.Real(
        "recency",
        0.5,
        0,
        1e6,
        "h in the step (h + 1) / (h + visits), for values that are learned from other values"
    );
    private static readonly Parameter Update = Parameter.Choice(
        "update",
        ["hand", "batch"],
        "learn after every hand, or freeze the values for a batch, which can be spread"
    );
    private static readonly Parameter Batch = Parameter.Whole("batch", 1000, 1, 100_000_000, "hands per generation");

    private readonly CellTable cells;
    private readonly SharedLayout layout;
    private readonly RandomStream cards;
    private readonly RoundKernel table;
    private readonly Shards shards;
    private readonly ActionValues learned;
    private readonly ActionValues planned;
    private readonly ActionValues working;
    private readonly double exploration;
    private readonly double recency;
    private readonly bool frozen;
    private readonly bool hitsTeachDoubles;
    private readonly Move[] moveOf;
    private readonly int[] doubleOfHit;
    private readonly double[] upperBounds;
    private readonly double[] corrections = new double[RoundKernel.MostDecisions];
    private double bonus;

    public QLearning(CellTable cells, Settings settings, long seed)
    {
        var sharing = settings.Kind(SharingChoice.OfValues);
        this.cells = cells;
        layout = SharedLayout.For(cells, sharing);
        table = new RoundKernel(cells);
        exploration = settings[Exploration];
        recency = settings[Recency];
        frozen = settings.IsOn(Update);
        hitsTeachDoubles = sharing == Sharing.Draws && cells.Rules.Doubling != Doubling.None;
        cards = RandomStream.For(seed, Purpose.Cards);
        shards = frozen ? Shards.Of(settings.Whole(Batch), settings) : new Shards(settings.Whole(Batch), 1);
        learned = new ActionValues(State, layout);
        planned = new ActionValues(UnitInputs, layout);
        working = new ActionValues(new SavedArrays(), layout);
        upperBounds = new double[layout.Count];
        moveOf = [.. layout.Keys.Select(key => key.Move)];
        doubleOfHit = hitsTeachDoubles
            ? [.. layout.Keys.Select(key => layout.Find(key.Cell, Move.DoubleDown) ?? SlotLayout.Illegal)]
            : [];
    }

    public static Method Method { get; } =
        new(
            "q-learning",
            "action values, explored by upper confidence bounds",
            1_000_000,
            [Exploration, Recency, Update, Batch, Shards.Parameter, SharingChoice.OfValues],
            settings => settings.Whole(Batch),
            (cells, settings, seed) => new QLearning(cells, settings, seed)
        );

    public SavedArrays State { get; } = new();

    public SavedArrays UnitInputs { get; } = new();

    public int Units => shards.Count;

    public int TallyLength => layout.Count;

    public void Plan(long generation) => learned.CopyTo(planned);

    /// <summary>
    /// Tallies each entry's new visits, with the sum of its targets if frozen, or else with its new value.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(long generation, int unit, Tally tally)
    {
        planned.CopyTo(working);
        bonus = exploration * Math.Sqrt(PortableMath.Log((generation + 1.0) * shards.Batch));
        for (var entry = 0; entry < layout.ReachableCount; entry++)
            SetUpperBound(entry);

        var player = new Optimist(layout, upperBounds, hitsTeachDoubles);
        var stream = cards.Fork(generation);
        var (first, end) = shards.Hands(unit);
        for (var hand = first; hand < end; hand++)
        {
            table.Play(ref player, Shoe.Of(stream, hand));
            LearnFrom(table.Decisions, tally);
        }

        for (var entry = 0; entry < layout.Count && !frozen; entry++)
        {
            var visits = working.Visits[entry] - planned.Visits[entry];
            if (visits > 0)
                tally.Add(entry, visits, Fixed(working.Means[entry]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fold(long generation, Tally tally)
    {
        for (var entry = tally.NextUsed(0); entry >= 0; entry = tally.NextUsed(entry + 1))
        {
            var (visits, sum) = tally[entry];
            if (frozen)
            {
                learned.Learn(entry, visits, sum / Bet, RecencyOf(entry));
            }
            else
            {
                learned.Visits[entry] += visits;
                learned.Means[entry] = sum / Bet;
            }
        }
    }

    public Policy CurrentPolicy() =>
        Policy.FromMoves(cells, [.. Enumerable.Range(0, cells.Count).Select(cell => learned.Greedy(cell).Move)]);

    private static long Fixed(double bets) => (long)Math.Round(bets * Bet);

    /// <summary>
    /// A target is what the decision's hand won, with the winnings of each decision that it led to replaced by max Q
    /// there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LearnFrom(ReadOnlySpan<Decision> decisions, Tally tally)
    {
        // Last first, so that a target uses what the same round has taught.
        for (var i = decisions.Length - 1; i >= 0; i--)
        {
            var (cell, move, previous, halves) = decisions[i];
            var entry = layout.Of(cell)[(int)move];
            var won = halves * 0.5;
            Learn(entry, won + corrections[i], tally);
            corrections[i] = 0;
            if (previous != Decision.None)
                corrections[previous] += working.Greedy(cell).Value - won;

            if (hitsTeachDoubles && move == Move.Hit)
            {
                var playedOn = i + 1 < decisions.Length && decisions[i + 1].Previous == i;
                var standingAfter = playedOn ? StandValue(decisions[i + 1].Cell) : won;
                Learn(doubleOfHit[entry], 2 * standingAfter, tally);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double StandValue(int cell) => working.Means[layout.Of(cell)[(int)Move.Stand]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Learn(int entry, double target, Tally tally)
    {
        if (frozen)
        {
            tally.Add(entry, 1, Fixed(target));
            return;
        }

        working.Learn(entry, 1, target, RecencyOf(entry));
        SetUpperBound(entry);
    }

    /// <summary>Old targets are stale only if they came from other values. Plain rewards are best averaged.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double RecencyOf(int entry) =>
        moveOf[entry] is Move.Hit or Move.Split || (hitsTeachDoubles && moveOf[entry] == Move.DoubleDown) ? recency : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetUpperBound(int entry)
    {
        var stake = moveOf[entry] is Move.DoubleDown or Move.Split ? 2 : 1;
        var visits = working.Visits[entry];
        upperBounds[entry] =
            visits > 0 ? working.Means[entry] + stake * bonus / Math.Sqrt(visits) : double.PositiveInfinity;
    }

    /// <summary>
    /// Makes the move with the highest upper bound. Where hits teach doubles, it tries a double by hitting.
    /// </summary>
    private readonly struct Optimist(SharedLayout layout, double[] upperBounds, bool hitsTeachDoubles) : IPlayer
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Move Choose(int cell, int chance)
        {
            var entries = layout.Of(cell);
            var best = Move.Stand;
            var highest = upperBounds[entries[(int)Move.Stand]];
            for (var move = 1; move < entries.Length; move++)
            {
                if (entries[move] != SlotLayout.Illegal && upperBounds[entries[move]] > highest)
                {
                    best = (Move)move;
                    highest = upperBounds[entries[move]];
                }
            }

            return hitsTeachDoubles && best == Move.DoubleDown ? Move.Hit : best;
        }
    }
}
