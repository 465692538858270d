using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Learners;

public sealed class PruningTests : IDisposable
{
    private const int Ballast = 3 << 20;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    [Slow]
    public async Task Pruning_frees_room_and_changes_no_result_and_the_runs_still_grow()
    {
        await lab.UseLearnersAsync();
        await lab.RunAsync("run", Sweep(2000, "1..2"));
        await lab.RunAsync("run", Sweep(2000, "1"));
        Assert.Equal(4, AgentsInStore());

        Assert.Matches("Dropped 2 runs", (await lab.RunAsync("sweep", "prune", Trial.Name)).Output);
        Assert.Equal(2, AgentsInStore());
        var pruned = await lab.RunAsync("sweep", "prune", Trial.Name, "--checkpoints");
        Assert.Matches("Dropped 0 runs.* checkpoints of 1", pruned.Output);
        Assert.Equal(1, AgentsInStore());

        await lab.RunAsync("sweep", "checkpoint", Trial.Name, "--out", "winner");
        await lab.RunAsync("report", Trial.Name, "--out", "again");
        Assert.Equal(Trial.Hashes(lab.PathOf("results/trial")), Trial.Hashes(lab.PathOf("again")));
        await lab.RunAsync("run", Sweep(4000, "1..2"));
        await lab.AssertSameAsFromScratchAsync("results/trial");
    }

    private long AgentsInStore() => new FileInfo(lab.PathOf("bjc.db")).Length / Ballast;

    private string Sweep(int hands, string seeds) =>
        lab.WriteSweep("bare.py", $"hands: {hands}, params: {{ballast: {Ballast}, variant: [a, b]}}", seeds);
}
