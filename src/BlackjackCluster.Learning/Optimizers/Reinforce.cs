using System.Runtime.CompilerServices;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Cells;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Game.Simulation.Waves;
using BlackjackCluster.Game.Simulators;
using BlackjackCluster.Learning.Parameters;

namespace BlackjackCluster.Learning.Optimizers;

/// <summary>
/// Masked REINFORCE with a baseline per cell, an entropy bonus and Adam: the paper's equation 6. A unit is a shard of
/// the batch.
/// </summary>
internal sealed class Reinforce : IOptimizer
{
    private static readonly Parameter LearningRate = Parameter.Positive(
        "learning-rate",
        3e-3,
        double.MaxValue,
        "Adam's step size"
    );
    private static readonly Parameter Batch = Parameter.Whole("batch", 64, 1, 1_000_000_000, "hands per update");
    private static readonly Parameter Entropy = Parameter.Real(
        "entropy",
        0.05,
        0,
        double.MaxValue,
        "the entropy bonus's first weight"
    );
    private static readonly Parameter EntropyDecay = Parameter.Real(
        "entropy-decay",
        0.99995,
        0,
        1,
        "that weight's factor per hand"
    );
    private static readonly Parameter BaselineRate = Parameter.Real(
        "baseline-rate",
        0.02,
        0,
        1,
        "how far one visit moves a cell's baseline"
    );
    private static readonly Parameter Returns = Parameter.Choice(
        "returns",
        ["round", "hand"],
        "after a split, credit a move with the whole round or with its own hand"
    );

    private readonly CellTable cells;
    private readonly Settings settings;
    private readonly RandomStream cards;
    private readonly LogitTable logits;
    private readonly SamplingTable sampling;
    private readonly Adam adam;
    private readonly LearningRateSchedule schedule;
    private readonly float[] theta;
    private readonly float[] baseline;
    private readonly float[] gradient;
    private readonly Shards shards;
    private readonly Credit credit;
    private readonly int batch;
    private readonly double logBaselineKeep;

    public Reinforce(CellTable cells, Settings settings, long seed)
    {
        this.cells = cells;
        this.settings = settings;
        cards = RandomStream.For(seed, Purpose.Cards);
        logits = new LogitTable(cells, settings);
        theta = logits.Initial(State, seed);
        adam = new Adam(State, logits.ReachableCount, settings[LearningRate]);
        schedule = new LearningRateSchedule(settings);
        baseline = State.Floats(cells.ReachableCount);
        gradient = new float[Lanes.Padded(logits.ReachableCount)];
        batch = settings.Whole(Batch);
        var defersSplits = DeferredSplits.Pays(batch, tallied: true);
        var thresholds = UnitInputs.Ints(SamplingTable.Length(cells, defersSplits));
        sampling = new SamplingTable(cells, thresholds, defersSplits);
        logBaselineKeep = PortableMath.Log(1 - settings[BaselineRate]);
        shards = Shards.Of(batch, settings);
        credit = settings.IsOn(Returns) ? Credit.Hand : Credit.Round;
    }

    public static Method Method { get; } =
        new(
            "reinforce",
            "masked policy gradient with Adam",
            1_000_000,
            [
                LearningRate,
                Batch,
                Shards.Parameter,
                Entropy,
                EntropyDecay,
                BaselineRate,
                Returns,
                SharingChoice.OfLogits,
                .. LearningRateSchedule.Parameters,
            ],
            settings => settings.Whole(Batch),
            (cells, settings, seed) => new Reinforce(cells, settings, seed)
        );

    public SavedArrays State { get; } = new();

    public SavedArrays UnitInputs { get; } = new();

    public int Units => shards.Count;

    public int TallyLength => cells.ReachableCount * Moves.Count;

    public void Plan(long generation) => logits.Compile(theta, sampling);

    public void Evaluate(long generation, int unit, Tally tally)
    {
        var (first, end) = shards.Hands(unit);
        FastSimulator.For(cells).Play(sampling, cards.Fork(generation), first, end - first, tally, credit);
    }

    public void Fold(long generation, Tally tally)
    {
        var rateFactor = schedule.Factor(handsBefore: (double)generation * batch, batch);
        adam.Ascend(theta, Gradient(generation, tally), generation, rateFactor);
    }

    public Policy CurrentPolicy() => logits.Policy(theta);

    /// <summary>The batch's estimate of the gradient. Each visited cell's baseline moves afterwards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal float[] Gradient(long generation, Tally tally)
    {
        Array.Clear(gradient);
        var played = logits.Reachable(theta);
        var entropyWeight = settings[Entropy] * PortableMath.Pow(settings[EntropyDecay], (double)generation * batch);
        for (var entry = tally.NextUsed(0); entry >= 0; )
        {
            var cell = entry / Moves.Count;
            AddCell(cell, played, tally, entropyWeight);
            entry = tally.NextUsed((cell + 1) * Moves.Count);
        }

        return gradient;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCell(int cell, float[] played, Tally tally, double entropyWeight)
    {
        var slots = logits.Of(cell);
        Span<double> pi = stackalloc double[Moves.Count];
        Softmax.OfCell(slots, played, pi);

        double visits = 0;
        double returns = 0;
        double meanLogit = 0;
        double b = baseline[cell];
        for (var move = 0; move < Moves.Count; move++)
        {
            var (count, halves) = tally[cell * Moves.Count + move];
            visits += count;
            returns += halves * 0.5;
            meanLogit += slots[move] == SlotLayout.Illegal ? 0 : pi[move] * played[slots[move]];
        }

        for (var move = 0; move < Moves.Count; move++)
        {
            if (slots[move] == SlotLayout.Illegal)
                continue;

            // For logits z, ∂ log π(a) / ∂z(m) = [a = m] - π(m), and ∂H / ∂z(m) = -π(m) (z(m) - E z).
            var (count, halves) = tally[cell * Moves.Count + move];
            var score = halves * 0.5 - count * b - pi[move] * (returns - visits * b);
            var entropy = -pi[move] * (played[slots[move]] - meanLogit);
            logits.AddSlope(slots[move], (float)((score + visits * entropyWeight * entropy) / batch), gradient);
        }

        var baselineStep = 1 - PortableMath.Exp(visits * logBaselineKeep);
        baseline[cell] = (float)(b + baselineStep * (returns / visits - b));
    }
}
