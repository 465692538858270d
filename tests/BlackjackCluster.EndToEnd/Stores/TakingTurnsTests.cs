using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Stores;

[Slow]
public sealed class TakingTurnsTests(SharedPostgres postgres) : IClassFixture<SharedPostgres>, IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_run_waits_for_another_sweeps_run_and_not_for_its_own(bool onPostgres)
    {
        if (onPostgres)
            lab.Variables["BJC_STORE"] = (await postgres.ServerAsync()).Url;
        lab.Brake();
        var first = lab.StartTestHost("run", lab.Write("trial.yaml", Trial.Mixed), "--threads", "1");
        await first.LogsAsync("trial: running");

        var second = lab.Start("run", lab.Write("tiny.yaml", StoreFixtures.Tiny));
        Assert.Contains("in use by", (await lab.Start("run", "trial.yaml").ExitAsync(1)).Errors);
        await Wait.UntilAsync("a word", () =>
            second.HasExited || second.Errors.Contains("for the run of trial to end")
        );
        Assert.False(second.HasExited);

        lab.ReleaseBrake();
        await first.ExitAsync(0);
        await second.ExitAsync(0);
        Assert.True(File.Exists(lab.PathOf("results/tiny/runs.csv")));
        await Trial.AssertSameAsOneProcessAsync(Trial.Mixed, lab.PathOf("results/trial"));
    }

    [Fact]
    public async Task A_run_does_not_wait_for_a_coordinator()
    {
        using var held = Store.Open(lab.PathOf("bjc.db"), StoreAccess.Create);
        var run = await lab.Start("run", lab.Write("tiny.yaml", StoreFixtures.Tiny)).ExitAsync(1);
        Assert.Contains("in use by another bjc process", run.Errors);
    }
}
