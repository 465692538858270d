using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd;

/// <summary>Stores that released versions wrote. They must open, whole, for ever.</summary>
public sealed class StoreFormatTests : IDisposable
{
    /// <summary>In the fixture, seed 1 of each method is finished and seed 2 has a checkpoint.</summary>
    private const string Stored = """
        name: trial
        seeds: 1..2
        optimizers:
          - {method: reinforce, hands: 1e5, shards: 2}
          - {method: spsa, hands: 6e5}
          - {method: cem, hands: 2e5, population: 10, hands-per-member: 100}
          - {method: q-learning, hands: 1e6}
        """;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task A_store_of_format_1_opens_and_resumes_from_its_checkpoints()
    {
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Fixtures", "format-1.db"), lab.PathOf("store.db"));
        using var coordinator = new Coordinator(lab).Start();
        await coordinator.StatusAsync("the store to open", _ => true);
        var list = Assert.IsType<SweepList>(await coordinator.AskAsync("sweep", "list"));
        Assert.Equal(
            [("done", "finished", 1, 640L), ("paused", "paused", 0, 0L), ("trial", "running", 4, 2_283_336L)],
            list.Sweeps.Select(sweep => (sweep.Name, sweep.State, sweep.RunsDone, sweep.HandsDone))
        );

        lab.StartWorker(coordinator.Address);
        await coordinator.FinishAsync(Stored);
        var cluster = await coordinator.ClusterAsync("the counts", view => view.Leader is not null);
        Assert.Equal(2 * 1_899_968 - 2_283_336, cluster.Members.Sum(member => member.HandsDone));
    }
}
