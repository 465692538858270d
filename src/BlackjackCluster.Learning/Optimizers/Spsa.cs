using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Learning.Candidates;
using BlackjackCluster.Learning.Parameters;

namespace BlackjackCluster.Learning.Optimizers;

/// <summary>Simultaneous perturbation stochastic approximation (Spall, 1992). A unit is a perturbation pair.</summary>
internal sealed class Spsa : IOptimizer
{
    private static readonly Parameter A = Parameter.Positive(
        "a",
        0.5,
        double.MaxValue,
        "the step is a / (k + 1 + stability)^alpha"
    );
    private static readonly Parameter C = Parameter.Positive(
        "c",
        0.2,
        double.MaxValue,
        "the perturbation is c / (k + 1)^gamma"
    );
    public static readonly Parameter Alpha = Parameter.Real("alpha", 0.602, 0, 10, "how fast the step shrinks");
    public static readonly Parameter Gamma = Parameter.Real("gamma", 0.101, 0, 10, "how fast the perturbation shrinks");
    private static readonly Parameter Stability = Parameter.Real(
        "stability",
        100,
        0,
        double.MaxValue,
        "the paper's A, which damps the first steps"
    );
    private static readonly Parameter Pairs = Parameter.Whole(
        "pairs",
        1,
        1,
        10_000,
        "perturbation pairs averaged per iteration"
    );
    private static readonly Parameter HandsPerSide = Parameter.Whole(
        "hands-per-side",
        300,
        1,
        1_000_000_000,
        "hands that score each side of a pair"
    );
    private static readonly Parameter CommonRandomNumbers = Parameter.Flag(
        "common-random-numbers",
        "deal both sides of a pair the same cards"
    );

    private readonly Settings settings;
    private readonly RandomStream cards;
    private readonly RandomStream perturbations;
    private readonly LogitTable logits;
    private readonly Rollouts rollouts;
    private readonly float[] theta;
    private readonly float[] centre;

    public Spsa(CellTable cells, Settings settings, long seed)
    {
        this.settings = settings;
        cards = RandomStream.For(seed, Purpose.Cards);
        perturbations = RandomStream.For(seed, Purpose.Perturbation);
        logits = new LogitTable(cells, settings);
        rollouts = new Rollouts(cells, logits, settings.Whole(HandsPerSide));
        theta = logits.Initial(State, seed);
        centre = UnitInputs.Floats(logits.ReachableCount);
        Units = settings.Whole(Pairs);
    }

    public static Method Method { get; } =
        new(
            "spsa",
            "gradient estimates from pairs of random perturbations",
            4_800_000,
            [A, C, Alpha, Gamma, Stability, Pairs, HandsPerSide, CommonRandomNumbers, SharingChoice.OfLogits],
            settings => 2L * settings.Whole(Pairs) * settings.Whole(HandsPerSide),
            (cells, settings, seed) => new Spsa(cells, settings, seed)
        );

    public SavedArrays State { get; } = new();

    public SavedArrays UnitInputs { get; } = new();

    public int Units { get; }

    public int TallyLength => 2 * Units;

    public void Plan(long generation) => Array.Copy(theta, centre, logits.ReachableCount);

    public void Evaluate(long generation, int unit, Tally tally)
    {
        var ck = Perturbation(generation);
        var delta = perturbations.Fork(generation).Fork(unit);
        for (var side = 0; side < 2; side++)
        {
            var candidate = new PerturbedCandidate(centre, (float)(side == 0 ? ck : -ck), delta);
            var deal = 2 * unit + (settings.IsOn(CommonRandomNumbers) ? 0 : side);
            rollouts.Play(candidate, cards.Fork(generation).Fork(deal), tally, 2 * unit + side);
        }
    }

    public void Fold(long generation, Tally tally)
    {
        var ak = settings[A] / PortableMath.Pow(generation + 1 + settings[Stability], settings[Alpha]);
        var ck = Perturbation(generation);
        for (var pair = 0; pair < Units; pair++)
        {
            // Dividing by Δ is multiplying by it.
            var slope = (rollouts.Score(tally, 2 * pair) - rollouts.Score(tally, 2 * pair + 1)) / (2 * ck);
            var delta = perturbations.Fork(generation).Fork(pair);
            delta.AddSigns(theta, (float)(ak * slope / Units), theta, logits.Count);
        }
    }

    public Policy CurrentPolicy() => logits.Policy(theta);

    private double Perturbation(long k) => settings[C] / PortableMath.Pow(k + 1, settings[Gamma]);
}
