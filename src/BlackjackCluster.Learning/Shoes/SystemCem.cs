using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Learning.Parameters;

namespace BlackjackCluster.Learning.Shoes;

/// <summary>
/// The cross-entropy method over counting systems, with a diagonal Gaussian and smoothed refits. A unit is a member,
/// and all members of a generation meet the same shoes. Each part of a <see cref="SystemSpace"/> has its own elite.
/// </summary>
internal sealed class SystemCem : ISystemSearch
{
    private static readonly Parameter Population = Parameter.Whole(
        "population",
        8,
        2,
        10_000,
        "members per generation"
    );
    private static readonly Parameter Elite = Parameter.Positive(
        "elite",
        0.375,
        1,
        "the share of members that the Gaussian is refitted to"
    );
    private static readonly Parameter HandsPerMember = Parameter.Whole(
        "hands-per-member",
        125_000,
        1,
        1_000_000_000,
        "hands that score each member"
    );
    private static readonly Parameter Sigma = Parameter.Positive("sigma", 1, 1e6, "the first standard deviation");
    private static readonly Parameter SigmaMin = Parameter.Real(
        "sigma-min",
        0.7,
        0,
        1e6,
        "the least standard deviation after a refit"
    );
    private static readonly Parameter Smoothing = Parameter.Positive(
        "smoothing",
        25,
        1e12,
        "h in h / (h + k), the share of the way to its elite that refit k moves the Gaussian"
    );

    private readonly Settings settings;
    private readonly SystemSpace space;
    private readonly SystemRollouts rollouts;
    private readonly RandomStream cards;
    private readonly RandomStream members;
    private readonly float[] mean;
    private readonly float[] sigma;
    private readonly float[] plannedMean;
    private readonly float[] plannedSigma;

    public SystemCem(ShoeRules rules, Policy chart, Settings settings, long seed)
    {
        this.settings = settings;
        space = new SystemSpace(rules, chart, settings);
        rollouts = new SystemRollouts(space, settings.Whole(HandsPerMember));
        cards = RandomStream.For(seed, Purpose.Cards);
        members = RandomStream.For(seed, Purpose.Perturbation);
        mean = State.Floats(space.Count);
        sigma = State.Floats(space.Count);
        Array.Fill(sigma, (float)settings[Sigma]);
        plannedMean = UnitInputs.Floats(space.Count);
        plannedSigma = UnitInputs.Floats(space.Count);
        Units = settings.Whole(Population);
    }

    public static ShoeMethod Method { get; } =
        new(
            "cem",
            "a Gaussian over counting systems, refitted to its best samples",
            1_000_000_000,
            [Population, Elite, HandsPerMember, Sigma, SigmaMin, Smoothing, SystemSpace.Level, SystemSpace.Searched],
            settings => (long)settings.Whole(Population) * settings.Whole(HandsPerMember),
            (rules, chart, settings, seed) => new SystemCem(rules, chart, settings, seed)
        );

    public SavedArrays State { get; } = new();

    public SavedArrays UnitInputs { get; } = new();

    public int Units { get; }

    public int TallyLength => Units * space.Parts;

    public void Plan(long generation)
    {
        mean.CopyTo(plannedMean, 0);
        sigma.CopyTo(plannedSigma, 0);
    }

    public void Evaluate(long generation, int unit, Tally tally)
    {
        var member = Noise(generation, unit);
        for (var i = 0; i < space.Count; i++)
            member[i] = plannedMean[i] + plannedSigma[i] * member[i];
        rollouts.Play(member, cards.Fork(generation), tally, unit);
    }

    public void Fold(long generation, Tally tally)
    {
        // The small addend keeps 0.29 of 100 at 29. The sort is stable, so ties go to the earlier member.
        var elite = Math.Max(1, (int)(Units * settings[Elite] + 1e-9));
        var share = settings[Smoothing] / (settings[Smoothing] + generation);
        var noise = Enumerable.Range(0, Units).Select(member => Noise(generation, member)).ToArray();
        for (var i = 0; i < space.Count; i++)
        {
            var part = SystemSpace.PartOf(i);
            var bestFirst = Enumerable.Range(0, Units).OrderByDescending(member => rollouts.Score(tally, member, part));
            var (sum, squares) = (0.0, 0.0);
            foreach (var member in bestFirst.Take(elite))
            {
                double z = noise[member][i];
                (sum, squares) = (sum + z, squares + z * z);
            }

            var meanZ = sum / elite;
            var deviationZ = Math.Sqrt(Math.Max(0, squares / elite - meanZ * meanZ));
            mean[i] += (float)(share * sigma[i] * meanZ);
            sigma[i] = (float)Math.Max(settings[SigmaMin], sigma[i] * (1 + share * (deviationZ - 1)));
        }

        SystemSpace.LimitTags(mean);
    }

    public CountingSystem CurrentSystem() => space.Rounded(mean);

    public IShoePlayer CurrentPlayer() => new CountingPlayer(CurrentSystem(), space.Rules);

    /// <summary>A member is mean + σ z, and this is its z.</summary>
    private float[] Noise(long generation, int member)
    {
        var z = new float[mean.Length];
        members.Fork(generation).Fork(member).FillNormal(z, space.Count);
        return z;
    }
}
