using System.Runtime.CompilerServices;
using BlackjackCluster.Game;

namespace BlackjackCluster.Learning;

/// <summary>
/// Q-learning (Watkins, 1989) that explores by upper confidence bounds. The policy is greedy. If it updates after every hand,
/// a generation is one unit. If its values are frozen for the batch, a unit is a shard.
/// </summary>
internal sealed class QLearning : IOptimizer
{
    /// <summary>A bet in a tally's fixed point. The largest batch of the largest targets stays far inside 64 bits.</summary>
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
    private readonly ActionValues learned,
        briefed,
        working;
    private readonly double exploration,
        recency;
    private readonly bool frozen,
        hitsTeachDoubles;
    private readonly Move[] moveOf;
    private readonly int[] doubleOfHit;
    private readonly double[] upperBounds,
        corrections = new double[RoundKernel.MostDecisions];
    private double bonus;

    public QLearning(CellTable cells, Settings settings, long seed)
    {
        var sharing = settings.Kind(SharingChoice.OfValues);
        (this.cells, layout, table) = (cells, SharedLayout.For(cells, sharing), new RoundKernel(cells));
        (exploration, recency) = (settings[Exploration], settings[Recency]);
        (frozen, hitsTeachDoubles) = (settings.IsOn(Update), sharing == Sharing.Draws);
        cards = RandomStream.For(seed, Purpose.Cards);
        shards = frozen ? Shards.Of(settings.Whole(Batch), settings) : new Shards(settings.Whole(Batch), 1);
        (learned, briefed, working) = (new(State, layout), new(Brief, layout), new(new Arrays(), layout));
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

    public Arrays State { get; } = new();

    public Arrays Brief { get; } = new();

    public int Units => shards.Count;

    public int TallyLength => layout.Count;

    public void Plan(long generation) => learned.CopyTo(briefed);

    /// <summary>Tallies each entry's new visits, with the sum of its targets if frozen, or else with its new value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(long generation, int unit, Tally tally)
    {
        briefed.CopyTo(working);
        bonus = exploration * Math.Sqrt(PortableMath.Log((generation + 1.0) * shards.Batch));
        for (var entry = 0; entry < layout.ReachableCount; entry++)
            SetUpperBound(entry);

        var player = new Optimist(layout, upperBounds, hitsTeachDoubles);
        var stream = cards.Fork(generation);
        for (var (hand, end) = shards.Hands(unit); hand < end; hand++)
        {
            table.Play(ref player, Shoe.Of(stream, hand));
            LearnFrom(table.Decisions, tally);
        }

        for (var entry = 0; entry < layout.Count && !frozen; entry++)
        {
            if (working.Visits[entry] - briefed.Visits[entry] is > 0 and var visits)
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
                learned.Learn(entry, visits, sum / Bet, RecencyOf(entry));
            else
                (learned.Visits[entry], learned.Means[entry]) = (learned.Visits[entry] + visits, sum / Bet);
        }
    }

    public Policy CurrentPolicy() =>
        Policy.FromMoves(cells, [.. Enumerable.Range(0, cells.Count).Select(cell => learned.Greedy(cell).Move)]);

    private static long Fixed(double bets) => (long)Math.Round(bets * Bet);

    /// <summary>A target is what the decision's hand won, with the winnings of each decision that it led to replaced by max Q there.</summary>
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
            if (previous >= 0)
                corrections[previous] += working.Greedy(cell).Value - won;

            if (hitsTeachDoubles && move == Move.Hit)
            {
                var playedOn = i + 1 < decisions.Length && decisions[i + 1].Previous == i;
                Learn(
                    doubleOfHit[entry],
                    2 * (playedOn ? working.Means[layout.Of(decisions[i + 1].Cell)[(int)Move.Stand]] : won),
                    tally
                );
            }
        }
    }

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
        upperBounds[entry] = working.Visits[entry] is > 0 and var visits
            ? working.Means[entry] + stake * bonus / Math.Sqrt(visits)
            : double.PositiveInfinity;
    }

    /// <summary>Makes the move with the highest upper bound. Where hits teach doubles, it tries a double by hitting.</summary>
    private readonly struct Optimist(SharedLayout layout, double[] upperBounds, bool hitsTeachDoubles) : IPlayer
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Move Choose(int cell, int chance)
        {
            var entries = layout.Of(cell);
            var (best, highest) = (Move.Stand, upperBounds[entries[0]]);
            for (var move = 1; move < entries.Length; move++)
            {
                if (entries[move] != SlotLayout.Illegal && upperBounds[entries[move]] > highest)
                    (best, highest) = ((Move)move, upperBounds[entries[move]]);
            }

            return hitsTeachDoubles && best == Move.DoubleDown ? Move.Hit : best;
        }
    }
}
