using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Learning;
using BlackjackCluster.Learning.Parameters;

namespace BlackjackCluster.Tests.Learning;

/// <summary>
/// Plays θ and some random changes of it on the same cards, and keeps the best. A unit is one candidate.
/// </summary>
internal sealed class HillClimb : IOptimizer
{
    private static readonly Parameter Tries = Parameter.Whole("tries", 7, 1, 10_000, "changes tried per generation");
    private static readonly Parameter Step = Parameter.Positive("step", 0.5, 100, "the standard deviation of a change");
    private static readonly Parameter HandsPerTry = Parameter.Whole(
        "hands-per-try",
        1000,
        1,
        1_000_000_000,
        "hands that score each candidate"
    );

    private readonly RandomStream cards;
    private readonly RandomStream changes;
    private readonly LogitTable logits;
    private readonly Rollouts rollouts;
    private readonly float[] theta;
    private readonly float[] centre;
    private readonly float step;

    public HillClimb(CellTable cells, Settings settings, long seed)
    {
        cards = RandomStream.For(seed, Purpose.Cards);
        changes = RandomStream.For(seed, Purpose.Perturbation);
        logits = new LogitTable(cells, settings);
        rollouts = new Rollouts(cells, logits, settings.Whole(HandsPerTry));
        theta = logits.Initial(State, seed);
        centre = UnitInputs.Floats(logits.Count);
        step = (float)settings[Step];
        Units = settings.Whole(Tries) + 1;
    }

    public static Method Method { get; } =
        new(
            "hill-climb",
            "keeps the best of some random changes",
            5_000_000,
            [Tries, Step, HandsPerTry, SharingChoice.OfLogits],
            settings => (settings.Whole(Tries) + 1L) * settings.Whole(HandsPerTry),
            (cells, settings, seed) => new HillClimb(cells, settings, seed)
        );

    public SavedArrays State { get; } = new();

    public SavedArrays UnitInputs { get; } = new();

    public int Units { get; }

    public int TallyLength => Units;

    public void Plan(long generation) => theta.CopyTo(centre, 0);

    public void Evaluate(long generation, int unit, Tally tally)
    {
        SetCandidate(centre, generation, unit);
        rollouts.Play(cards.Fork(generation), tally, unit);
    }

    public void Fold(long generation, Tally tally)
    {
        // Only scores come back, so the winner is drawn again from its key.
        SetCandidate(theta, generation, Enumerable.Range(0, Units).MaxBy(unit => rollouts.Score(tally, unit)));
        rollouts.Candidate.CopyTo(theta, 0);
    }

    public Policy CurrentPolicy() => logits.Policy(theta);

    /// <summary>Unit 0 is θ unchanged.</summary>
    private void SetCandidate(float[] from, long generation, int unit)
    {
        var candidate = rollouts.Candidate;
        changes.Fork(generation).Fork(unit).FillNormal(candidate, logits.Count);
        for (var i = 0; i < logits.Count; i++)
            candidate[i] = from[i] + (unit == 0 ? 0 : step * candidate[i]);
    }
}
