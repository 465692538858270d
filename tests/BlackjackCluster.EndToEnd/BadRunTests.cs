using System.Text.RegularExpressions;
using BlackjackCluster.EndToEnd.Support;
using BlackjackCluster.TestHost;

namespace BlackjackCluster.EndToEnd;

/// <summary>One bad run, or one broken worker, stops nothing else.</summary>
public sealed class BadRunTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [Slow]
    [InlineData("{max-hands: 1}")]
    [InlineData("vegas-s17")]
    public async Task A_run_that_diverges_fails_alone_with_that_cause(string rules)
    {
        var sweep = $$"""
            rules: {{rules}}
            optimizers:
              - {method: reinforce, learning-rate: 2e38, sharing: nearby, hands: 64}
              - {method: q-learning, hands: 1000}
            """;
        var run = await lab.RunAsync("run", lab.Write("trial.yaml", sweep));

        var rows = File.ReadAllLines(lab.PathOf("results/trial/runs.csv")).Skip(1);
        Assert.Equal(["failed", "finished"], rows.Select(row => Regex.Match(row, "failed|finished").Value));
        Assert.Single(Regex.Matches(run.Errors, "The run diverged"));
        Assert.DoesNotContain("Exception", run.Errors + run.Output, StringComparison.Ordinal);
    }

    [Fact]
    [Slow]
    public async Task Healthy_workers_finish_a_spread_run_and_the_broken_one_is_named()
    {
        const string Sweep =
            "{name: trial, optimizers: [{method: cem, hands: 4e4, population: 200, hands-per-member: 100}]}";
        lab.Brake();
        using var coordinator = new Coordinator(lab).Start();
        lab.StartWorker(coordinator.Address);
        lab.Variables[Faults.ThrowingSeedVariable] = "1";
        var broken = lab.StartWorker(coordinator.Address);
        await coordinator.WorkersAsync(2);
        await coordinator.SubmitAsync(Sweep, "spread");

        var view = await coordinator.ClusterAsync("a verdict", view =>
            view.Members.Any(one => one.SetAside is not null)
        );
        await coordinator.FinishAsync(Sweep);

        Assert.Equal(broken.Address, view.Members.Single(member => member.SetAside is not null).Address);
        Assert.Single(Regex.Matches(coordinator.Process.Errors, $"The worker {broken.Address} is set aside"));
        Assert.Single(Regex.Matches(coordinator.Process.Errors, @"at \S+FaultyOptimizer\.Evaluate"));
    }
}
