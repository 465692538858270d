using BlackjackCluster.Sweeps.Results;
using static BlackjackCluster.Tests.Sweeps.SweepFileTests;

namespace BlackjackCluster.Tests.Sweeps;

public sealed class SweepCostTests
{
    [Fact]
    public void The_planned_hands_are_those_dealt_and_the_size_of_the_tables_is_near()
    {
        var sweep = Parse(
            "seeds: 1..2\nhalving: {first: 2000, keep: 0.5}\noptimizers: [{method: reinforce, hands: "
                + "1e4, learning-rate: [0.001, 0.01, 0.1]}]"
        );
        var cost = SweepCost.Estimate(sweep);
        var store = new MemoryRuns();
        using var folder = new ScratchFolder();
        folder.Export(store.Run(sweep));
        Assert.Equal(store.GenerationsComputed * 64, cost.Hands);
        Assert.InRange(
            cost.ResultsBytes
                / folder
                    .Reproducible()
                    .Where(file => file.Key.EndsWith(".csv", StringComparison.Ordinal))
                    .Sum(file => file.Value.Length),
            0.7,
            1.4
        );
    }

    [Fact]
    public void A_config_that_diverges_at_once_has_an_estimate() =>
        Assert.InRange(SweepCost.Estimate(Parse("optimizers: [{method: cem, sigma: 1e300}]")).StoreBytes, 1e4, 1e7);

    [Fact]
    public void A_generation_that_would_take_days_is_estimated_from_a_small_one() =>
        Assert.InRange(
            SweepCost
                .Estimate(Parse("optimizers: [{method: cem, hands: 1e13, population: 1e4, hands-per-member: 1e9}]"))
                .ComputeSeconds,
            1e3,
            1e9
        );
}
