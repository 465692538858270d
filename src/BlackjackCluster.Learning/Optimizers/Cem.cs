using System.Numerics;
using System.Runtime.CompilerServices;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Learning.Candidates;
using BlackjackCluster.Learning.Parameters;

namespace BlackjackCluster.Learning.Optimizers;

/// <summary>
/// The cross-entropy method with a diagonal Gaussian. A unit is a population member, and the policy is the mean.
/// </summary>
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
    private readonly RandomStream cards;
    private readonly RandomStream members;
    private readonly LogitTable logits;
    private readonly Rollouts rollouts;
    private readonly float[] mean;
    private readonly float[] sigma;
    private readonly float[] plannedMean;
    private readonly float[] plannedSigma;
    private readonly float[] noise;
    private readonly float[] eliteSum;
    private readonly float[] eliteSquares;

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
        plannedMean = UnitInputs.Floats(logits.ReachableCount);
        plannedSigma = UnitInputs.Floats(logits.ReachableCount);
        noise = new float[mean.Length];
        eliteSum = new float[mean.Length];
        eliteSquares = new float[mean.Length];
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

    public SavedArrays State { get; } = new();

    public SavedArrays UnitInputs { get; } = new();

    public int Units { get; }

    public int TallyLength => Units;

    public void Plan(long generation)
    {
        Array.Copy(mean, plannedMean, logits.ReachableCount);
        Array.Copy(sigma, plannedSigma, logits.ReachableCount);
    }

    public void Evaluate(long generation, int unit, Tally tally)
    {
        var member = new GaussianCandidate(plannedMean, plannedSigma, members.Fork(generation).Fork(unit));
        var deal = settings.IsOn(CommonRandomNumbers) ? 0 : unit;
        rollouts.Play(member, cards.Fork(generation).Fork(deal), tally, unit);
    }

    public void Fold(long generation, Tally tally)
    {
        // The small addend keeps 0.29 of 100 at 29. The sort is stable, so ties go to the earlier member.
        var elite = Math.Max(1, (int)(Units * settings[Elite] + 1e-9));
        Array.Clear(eliteSum);
        Array.Clear(eliteSquares);
        var bestFirst = Enumerable.Range(0, Units).OrderByDescending(member => rollouts.Score(tally, member));
        foreach (var member in bestFirst.Take(elite))
            AddToElite(members.Fork(generation).Fork(member));
        var fallingFloor = settings[Sigma] * PortableMath.Pow(settings[FloorDecay], generation + 1);
        var floor = Math.Max(settings[SigmaMin], fallingFloor);
        Refit(elite, (float)floor, (float)settings[SigmaDecay]);
    }

    public Policy CurrentPolicy() => logits.Policy(mean);

    /// <summary>
    /// A member is mean + σ z, so the elite's moments follow from those of its z, with no cancellation.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddToElite(RandomStream member)
    {
        member.FillNormal(noise, logits.Count);
        var z = Lanes.Of(noise, logits.Count);
        var sum = Lanes.Of(eliteSum, logits.Count);
        var squares = Lanes.Of(eliteSquares, logits.Count);
        for (var i = 0; i < z.Length; i++)
        {
            sum[i] += z[i];
            squares[i] += z[i] * z[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refit(int elite, float floor, float decay)
    {
        var mu = Lanes.Of(mean, logits.Count);
        var deviation = Lanes.Of(sigma, logits.Count);
        var sum = Lanes.Of(eliteSum, logits.Count);
        var squares = Lanes.Of(eliteSquares, logits.Count);
        for (var i = 0; i < mu.Length; i++)
        {
            var meanZ = sum[i] / elite;
            var deviationZ = Vector.SquareRoot(Lanes.Max(squares[i] / elite - meanZ * meanZ, Vector<float>.Zero));
            mu[i] += deviation[i] * meanZ;
            deviation[i] = Lanes.Max(deviation[i] * deviationZ, Vector.Create(floor)) * decay;
        }
    }
}
