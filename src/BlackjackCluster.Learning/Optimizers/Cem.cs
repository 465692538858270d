using System.Numerics;
using System.Runtime.CompilerServices;
using BlackjackCluster.Game;

namespace BlackjackCluster.Learning;

/// <summary>The cross-entropy method with a diagonal Gaussian. A unit is a population member, and the policy is the mean.</summary>
internal sealed class Cem : IOptimizer
{
    private static readonly Parameter Population = Parameter.Whole(
        "population",
        50,
        2,
        100_000,
        "members per generation"
    );
    private static readonly Parameter Elite = Parameter.Positive(
        "elite",
        0.2,
        1,
        "the share of members that the Gaussian is refitted to"
    );
    private static readonly Parameter HandsPerMember = Parameter.Whole(
        "hands-per-member",
        500,
        1,
        1_000_000_000,
        "hands that score each member"
    );
    private static readonly Parameter Sigma = Parameter.Positive(
        "sigma",
        2,
        double.MaxValue,
        "the first standard deviation"
    );
    private static readonly Parameter SigmaMin = Parameter.Real(
        "sigma-min",
        0.05,
        0,
        double.MaxValue,
        "the least standard deviation after a refit"
    );
    private static readonly Parameter SigmaDecay = Parameter.Positive(
        "sigma-decay",
        0.995,
        1,
        "its factor per generation"
    );
    private static readonly Parameter FloorDecay = Parameter.Real(
        "floor-decay",
        0,
        0,
        1,
        "after k refits the least deviation is sigma * floor-decay^k, until that is below sigma-min"
    );
    private static readonly Parameter CommonRandomNumbers = Parameter.Flag(
        "common-random-numbers",
        "deal all members of a generation the same cards"
    );

    private readonly Settings settings;
    private readonly RandomStream cards,
        members;
    private readonly LogitTable logits;
    private readonly Rollouts rollouts;
    private readonly float[] mean,
        sigma,
        briefMean,
        briefSigma,
        noise,
        eliteSum,
        eliteSquares;

    public Cem(CellTable cells, Settings settings, long seed)
    {
        this.settings = settings;
        cards = RandomStream.For(seed, Purpose.Cards);
        members = RandomStream.For(seed, Purpose.Perturbation);
        logits = new LogitTable(cells, settings);
        rollouts = new Rollouts(cells, logits, settings.Whole(HandsPerMember));
        mean = logits.Initial(State, seed);
        sigma = State.Floats(logits.Count);
        Array.Fill(sigma, (float)settings[Sigma]);
        (briefMean, briefSigma) = (Brief.Floats(logits.ReachableCount), Brief.Floats(logits.ReachableCount));
        (noise, eliteSum, eliteSquares) = (new float[mean.Length], new float[mean.Length], new float[mean.Length]);
        Units = settings.Whole(Population);
    }

    public static Method Method { get; } =
        new(
            "cem",
            "a Gaussian over policies, refitted to its best samples",
            7_500_000,
            [
                Population,
                Elite,
                HandsPerMember,
                Sigma,
                SigmaMin,
                SigmaDecay,
                FloorDecay,
                CommonRandomNumbers,
                SharingChoice.OfLogits,
            ],
            settings => (long)settings.Whole(Population) * settings.Whole(HandsPerMember),
            (cells, settings, seed) => new Cem(cells, settings, seed)
        );

    public Arrays State { get; } = new();

    public Arrays Brief { get; } = new();

    public int Units { get; }

    public int TallyLength => Units;

    public void Plan(long generation)
    {
        Array.Copy(mean, briefMean, logits.ReachableCount);
        Array.Copy(sigma, briefSigma, logits.ReachableCount);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(long generation, int unit, Tally tally)
    {
        var count = logits.ReachableCount;
        members.Fork(generation).Fork(unit).FillNormal(rollouts.Candidate, count);
        Span<Vector<float>> member = Lanes.Of(rollouts.Candidate, count),
            mu = Lanes.Of(briefMean, count),
            deviation = Lanes.Of(briefSigma, count);
        for (var i = 0; i < member.Length; i++)
            member[i] = mu[i] + deviation[i] * member[i];
        rollouts.Play(cards.Fork(generation).Fork(settings.IsOn(CommonRandomNumbers) ? 0 : unit), tally, unit);
    }

    public void Fold(long generation, Tally tally)
    {
        // The small addend keeps 0.29 of 100 at 29. The sort is stable, so ties go to the earlier member.
        var elite = Math.Max(1, (int)(Units * settings[Elite] + 1e-9));
        Array.Clear(eliteSum);
        Array.Clear(eliteSquares);
        foreach (
            var member in Enumerable
                .Range(0, Units)
                .OrderByDescending(member => rollouts.Score(tally, member))
                .Take(elite)
        )
            AddToElite(members.Fork(generation).Fork(member));
        var floor = Math.Max(
            settings[SigmaMin],
            settings[Sigma] * PortableMath.Pow(settings[FloorDecay], generation + 1)
        );
        Refit(elite, (float)floor, (float)settings[SigmaDecay]);
    }

    public Policy CurrentPolicy() => logits.Policy(mean);

    /// <summary>A member is mean + σ z, so the elite's moments follow from those of its z, with no cancellation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddToElite(RandomStream member)
    {
        member.FillNormal(noise, logits.Count);
        Span<Vector<float>> z = Lanes.Of(noise, logits.Count),
            sum = Lanes.Of(eliteSum, logits.Count),
            squares = Lanes.Of(eliteSquares, logits.Count);
        for (var i = 0; i < z.Length; i++)
        {
            sum[i] += z[i];
            squares[i] += z[i] * z[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refit(int elite, float floor, float decay)
    {
        Span<Vector<float>> mu = Lanes.Of(mean, logits.Count),
            deviation = Lanes.Of(sigma, logits.Count);
        Span<Vector<float>> sum = Lanes.Of(eliteSum, logits.Count),
            squares = Lanes.Of(eliteSquares, logits.Count);
        for (var i = 0; i < mu.Length; i++)
        {
            var meanZ = sum[i] / elite;
            var deviationZ = Vector.SquareRoot(Lanes.Max(squares[i] / elite - meanZ * meanZ, Vector<float>.Zero));
            mu[i] += deviation[i] * meanZ;
            deviation[i] = Lanes.Max(deviation[i] * deviationZ, Vector.Create(floor)) * decay;
        }
    }
}
