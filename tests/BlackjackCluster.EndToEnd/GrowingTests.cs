using BlackjackCluster.EndToEnd.Support;
using BlackjackCluster.TestHost;

namespace BlackjackCluster.EndToEnd;

[Slow]
public sealed class GrowingTests : IDisposable
{
    private const string Halving = """
        name: trial
        seeds: 1..2
        halving: {first: 5e3, keep: 0.5}
        optimizers:
          - {method: reinforce, hands: 2e5, learning-rate: {log-uniform: [1e-3, 1], samples: 8}}
          - {method: cem, hands: 1e5, population: 10, hands-per-member: 100, sigma: [0.5, 1, 2, 4]}
        """;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task A_sweep_grows_in_place_shrinks_again_and_is_deleted()
    {
        var small = Trial
            .Mixed.Replace("1..4", "2..3", StringComparison.Ordinal)
            .Replace("2e5", "7e4", StringComparison.Ordinal);
        await lab.RunAsync("run", lab.Write("trial.yaml", small));
        var stored = Trial.StoredHands(lab.PathOf("bjc.db"));
        Assert.True(stored > 0);

        var grown = await lab.RunAsync("run", lab.Write("trial.yaml", Trial.Mixed));
        Assert.Contains("seed", grown.Errors, StringComparison.Ordinal);
        Assert.InRange(RunTests.ResumedHands(grown), stored, long.MaxValue);
        await Trial.AssertSameAsOneProcessAsync(Trial.Mixed, lab.PathOf("results/trial"));

        // Any unit that ran now would throw.
        lab.Variables[Faults.ThrowingSeedVariable] = "2";
        await lab.StartTestHost("run", lab.Write("trial.yaml", small)).ExitAsync(0);
        await Trial.AssertSameAsOneProcessAsync(small, lab.PathOf("results/trial"));

        Assert.InRange(new FileInfo(lab.PathOf("bjc.db")).Length, 500_000, long.MaxValue);
        await lab.RunAsync("sweep", "delete", "trial", "--store", "bjc.db");
        Assert.InRange(new FileInfo(lab.PathOf("bjc.db")).Length, 0, 100_000);
        await lab.Start("report", "trial").ExitAsync(2);
    }

    [Fact]
    public async Task Halving_keeps_the_same_configs_on_two_threads_and_across_a_kill()
    {
        lab.Brake();
        lab.Variables[Faults.BrakeTimeVariable] = "2";
        var run = lab.StartTestHost(
            "run",
            lab.Write("trial.yaml", Halving),
            "--threads",
            "2",
            "--hocon",
            "timing.conf"
        );
        await Wait.UntilAsync("the second rung", () => Trial.StoredHands(lab.PathOf("bjc.db")) > 24 * 5000);
        run.Kill();

        await lab.RunAsync("run", "trial.yaml", "--threads", "2");
        await Trial.AssertSameAsOneProcessAsync(Halving, lab.PathOf("results/trial"));
        Assert.Equal(
            20,
            File.ReadLines(lab.PathOf("results/trial/runs.csv"))
                .Count(line => line.Contains(",pruned,", StringComparison.Ordinal))
        );
    }
}
