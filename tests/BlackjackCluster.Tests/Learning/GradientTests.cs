using System.Runtime.InteropServices;
using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Learning;
using BlackjackCluster.Learning.Optimizers;
using BlackjackCluster.Tests.Game;

namespace BlackjackCluster.Tests.Learning;

public sealed class GradientTests
{
    private const int Batches = 40,
        Batch = 100_000;
    private const float Nudge = 0.004f;

    [Theory]
    [InlineData("entropy=0")]
    [InlineData("entropy=2 entropy-decay=0.9999995")]
    [InlineData("entropy=0 returns=hand")]
    [InlineData("entropy=0 sharing=hands")]
    [InlineData("entropy=2 entropy-decay=1 returns=hand sharing=totals")]
    [InlineData("entropy=2 entropy-decay=1 returns=hand sharing=nearby")]
    public void The_REINFORCE_gradient_agrees_with_finite_differences_of_the_exact_objective(string settings)
    {
        var trial = Trial.Of($"reinforce batch={Batch} {settings}") with { Rules = Rules.Parse("s17-surrender") };
        var (oracle, logits) = (Oracle.For(trial.Rules), new LogitTable(trial.Cells, trial.Settings));
        var theta = Samples.Logits(trial.Cells, 5, 0.6f)[..logits.Count];
        var estimates = Estimates(trial, theta);

        // The entropy bonus is paid where the policy goes now. Its gradient does not seek out other cells.
        var visits = oracle.VisitRates(logits.Policy(theta));
        var weight = Enumerable
            .Range(0, Batches)
            .Average(batch => Setting("entropy") * Math.Pow(Setting("entropy-decay"), (double)batch * Batch));
        var clearSlopes = 0;
        foreach (var direction in Directions(trial.Cells, logits))
        {
            var exact = (Objective(direction, Nudge) - Objective(direction, -Nudge)) / (2 * Nudge);
            var slopes = estimates.Select(gradient => gradient.Zip(direction, (g, d) => (double)g * d).Sum()).ToArray();
            var mean = slopes.Average();
            var error = Math.Sqrt(slopes.Sum(slope => (slope - mean) * (slope - mean)) / (Batches - 1) / Batches);
            Assert.Equal(exact, mean, 4.5 * error);
            clearSlopes += Math.Abs(exact) > 20 * error ? 1 : 0;
        }

        Assert.True(clearSlopes >= 5, "Too few slopes stand out from the noise for the comparison to mean much.");

        double Setting(string name) =>
            trial.Settings[Reinforce.Method.Parameters.Single(parameter => parameter.Name == name)];

        double Objective(float[] direction, float distance)
        {
            var policy = logits.Policy([.. theta.Zip(direction, (t, d) => t + distance * d)]);
            return oracle.Score(policy).Ev + weight * visits.Select((rate, cell) => rate * Entropy(policy, cell)).Sum();
        }
    }

    [Fact]
    public void Per_hand_returns_make_the_gradient_after_a_split_less_noisy()
    {
        Assert.InRange(Noise("hand") / Noise("round"), 0.1, 0.7);

        static double Noise(string returns)
        {
            var trial = Trial.Of($"reinforce batch=10000 entropy=0 returns={returns}");
            var estimates = Estimates(trial, new float[trial.Cells.Slots.Count]);
            return Enumerable
                .Range(0, trial.Cells.ReachableCount)
                .Where(cell => trial.Cells[cell].FromSplit)
                .Select(cell => trial.Cells.Slots.Of(cell)[(int)Move.Hit])
                .Sum(slot =>
                    estimates.Average(gradient => Math.Pow(gradient[slot], 2))
                    - Math.Pow(estimates.Average(gradient => gradient[slot]), 2)
                );
        }
    }

    /// <summary>The gradients of independent batches, all at this θ.</summary>
    private static List<float[]> Estimates(Trial trial, float[] theta)
    {
        var optimizer = (Reinforce)trial.Untrained();
        var state = optimizer.State.Save();
        MemoryMarshal.AsBytes(theta.AsSpan()).CopyTo(state);
        optimizer.State.Load(state);
        optimizer.Plan(0);
        List<float[]> estimates = [];
        for (var generation = 0; generation < Batches; generation++)
        {
            var tally = new Tally(optimizer.TallyLength);
            for (var unit = 0; unit < optimizer.Units; unit++)
                optimizer.Evaluate(generation, unit, tally);
            estimates.Add([.. optimizer.Gradient(generation, tally)]);
        }

        return estimates;
    }

    /// <summary>More of each move before a split, more of each after one, and a few random directions.</summary>
    private static IEnumerable<float[]> Directions(CellTable cells, LogitTable logits)
    {
        foreach (
            var (move, fromSplit) in Enum.GetValues<Move>()
                .SelectMany(move => new[] { (move, false), (move, true) })
                .SkipLast(1)
        )
        {
            var direction = new float[logits.Count];
            foreach (
                var cell in Enumerable
                    .Range(0, cells.ReachableCount)
                    .Where(cell => cells[cell].FromSplit == fromSplit && cells[cell].Allows(move))
            )
                direction[logits.Of(cell)[(int)move]] = 1;
            yield return direction;
        }

        for (var seed = 0; seed < 4; seed++)
            yield return Samples.Logits(cells, seed, 1)[..logits.Count];
    }

    private static double Entropy(Policy policy, int cell) =>
        Enum.GetValues<Move>()
            .Select(move => policy.Probability(cell, move))
            .Where(share => share > 0)
            .Sum(share => -share * Math.Log(share));
}
