using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Learning.Optimizers;
using BlackjackCluster.Learning.Parameters;

namespace BlackjackCluster.Learning.Shoes;

/// <summary>
/// Simultaneous perturbation stochastic approximation (Spall, 1992) over counting systems. A unit is a pair, and both
/// its sides meet the same shoes. Each part of a <see cref="SystemSpace"/> has its own slope.
/// </summary>
internal sealed class SystemSpsa : ISystemSearch
{
    private static readonly Parameter A = Parameter.Positive(
        "a",
        150,
        1e12,
        "the step is a / (k + 1 + stability)^alpha"
    );
    private static readonly Parameter IndexRate = Parameter.Real(
        "index-rate",
        0.5,
        0,
        1e6,
        "the step of the indices, as a share of that of the tags and bets"
    );
    private static readonly Parameter C = Parameter.Positive("c", 1, 1e6, "the perturbation is c / (k + 1)^gamma");
    private static readonly Parameter Alpha = Spsa.Alpha;
    private static readonly Parameter Gamma = Spsa.Gamma;
    private static readonly Parameter Stability = Parameter.Real("stability", 10, 0, 1e12, "damps the first steps");
    private static readonly Parameter Pairs = Parameter.Whole(
        "pairs",
        10,
        1,
        5000,
        "perturbation pairs averaged per iteration"
    );
    private static readonly Parameter HandsPerSide = Parameter.Whole(
        "hands-per-side",
        50_000,
        1,
        1_000_000_000,
        "hands that score each side of a pair"
    );

    private readonly Settings settings;
    private readonly SystemSpace space;
    private readonly SystemRollouts rollouts;
    private readonly RandomStream cards;
    private readonly RandomStream perturbations;
    private readonly float[] theta;
    private readonly float[] centre;

    public SystemSpsa(ShoeRules rules, Policy chart, Settings settings, long seed)
    {
        this.settings = settings;
        space = new SystemSpace(rules, chart, settings);
        rollouts = new SystemRollouts(space, settings.Whole(HandsPerSide));
        cards = RandomStream.For(seed, Purpose.Cards);
        perturbations = RandomStream.For(seed, Purpose.Perturbation);
        theta = State.Floats(space.Count);
        centre = UnitInputs.Floats(space.Count);
        Units = settings.Whole(Pairs);
    }

    public static ShoeMethod Method { get; } =
        new(
            "spsa",
            "gradient estimates for a counting system, from pairs of random perturbations",
            1_000_000_000,
            [A, IndexRate, C, Alpha, Gamma, Stability, Pairs, HandsPerSide, SystemSpace.Level, SystemSpace.Searched],
            settings => 2L * settings.Whole(Pairs) * settings.Whole(HandsPerSide),
            (rules, chart, settings, seed) => new SystemSpsa(rules, chart, settings, seed)
        );

    public SavedArrays State { get; } = new();

    public SavedArrays UnitInputs { get; } = new();

    public int Units { get; }

    public int TallyLength => 2 * Units * space.Parts;

    public void Plan(long generation) => theta.CopyTo(centre, 0);

    public void Evaluate(long generation, int unit, Tally tally)
    {
        var candidate = new float[centre.Length];
        for (var side = 0; side < 2; side++)
        {
            var step = (float)((side == 0 ? 1 : -1) * Perturbation(generation));
            perturbations.Fork(generation).Fork(unit).AddSigns(centre, step, candidate, space.Count);
            rollouts.Play(candidate, cards.Fork(generation).Fork(unit), tally, 2 * unit + side);
        }
    }

    public void Fold(long generation, Tally tally)
    {
        var ak = settings[A] / PortableMath.Pow(generation + 1 + settings[Stability], settings[Alpha]);
        var ck = Perturbation(generation);
        for (var pair = 0; pair < Units; pair++)
        {
            var delta = new float[theta.Length];
            perturbations.Fork(generation).Fork(pair).AddSigns(delta, 1, delta, space.Count);
            for (var i = 0; i < space.Count; i++)
            {
                var part = SystemSpace.PartOf(i);
                var rise = rollouts.Score(tally, 2 * pair, part) - rollouts.Score(tally, 2 * pair + 1, part);
                var step = part == SystemSpace.BettingPart ? ak : ak * settings[IndexRate];
                theta[i] += (float)(step * rise / (2 * ck * delta[i]) / Units);
            }
        }

        SystemSpace.LimitTags(theta);
    }

    public CountingSystem CurrentSystem() => space.Rounded(theta);

    public IShoePlayer CurrentPlayer() => new CountingPlayer(CurrentSystem(), space.Rules);

    private double Perturbation(long k) => settings[C] / PortableMath.Pow(k + 1, settings[Gamma]);
}
