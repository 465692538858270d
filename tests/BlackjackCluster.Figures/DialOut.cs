using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Simulators;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Cluster.Trust;
using BlackjackCluster.EndToEnd.Support;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Figures;

/// <summary>What dialling out costs.</summary>
internal static class DialOut
{
    /// <summary>The share of the time between two checkpoints in which the simulator has computed.</summary>
    public static async Task DistantAsync()
    {
        using var lab = new Lab();
        using var coordinator = new Coordinator(lab).Start();
        await coordinator.SubmitAsync("{name: long, seeds: 1, optimizers: [{method: cem, hands: 1e12}]}", "whole");
        using var line = new DelayLine(coordinator.Api, TimeSpan.FromMilliseconds(50));
        lab.Start("worker", "--connect", line.Address, "--threads", "1");
        var first = await CheckpointAsync(1);
        var last = await CheckpointAsync(4);
        var busy = (last.Computed - first.Computed) / (last.Time - first.Time).TotalSeconds;
        Measure.Print("a worker 50 ms away is busy", [100 * busy], "F1", "% of the time");

        async Task<(DateTime Time, double Computed)> CheckpointAsync(int number)
        {
            await coordinator.ClusterAsync("a checkpoint", view => view.CheckpointsStored >= number);
            var time = DateTime.UtcNow;
            using var store = Store.Open(lab.PathOf("store.db"), StoreAccess.Read);
            var results = store.Results("long");
            return (time, results.Details(results.Runs.Single())!.ComputeSeconds);
        }
    }

    public static async Task AgainstJoinedAsync()
    {
        const string Study = "seeds: 1..2, optimizers: [{method: reinforce}, {method: spsa}, {method: cem}]";
        const string Heavy = "seeds: 1, optimizers: [{method: cem, hands: 5e7}]";
        using var lab = new Lab();
        using var joined = new Coordinator(lab, "joined.db").Start();
        using var dialled = new Coordinator(lab, "dialled.db").Start();
        lab.Start("worker", "--join", joined.Address, "--threads", "1");
        lab.Start("worker", "--connect", dialled.Api, "--threads", "1");
        foreach (var (sweep, placement) in new[] { (Study, "whole"), (Heavy, "spread") })
        {
            var costs = await Measure.RepeatAsync(8, async () =>
            {
                var dialledSeconds = await Measure.SweepAsync(dialled, sweep, placement);
                return 100 * dialledSeconds / await Measure.SweepAsync(joined, sweep, placement) - 100;
            });

            // The first pair warms both up.
            Measure.Print($"--connect against --join, {placement}", costs.Skip(1), "F1", "% more time");
        }
    }

    /// <summary>Real connections, whose simulators wait ten seconds and then return a real checkpoint.</summary>
    public static async Task ThousandAsync()
    {
        const int Workers = 1000;
        using var lab = new Lab();
        using var coordinator = new Coordinator(lab).Start();
        await coordinator.ClusterAsync("a leader", view => view.Leader is not null);
        await ReportAsync("no connection", TimeSpan.FromSeconds(3));

        var key = WorkerKey.Issue(lab.Key);
        var workers = await Measure.RepeatAsync(Workers, () => BareWorker.ConnectAsync(coordinator.Api, key, 1));
        await coordinator.WorkersAsync(Workers);
        await Task.Delay(TimeSpan.FromSeconds(5));
        await ReportAsync($"{Workers} idle connections", TimeSpan.FromSeconds(10));

        foreach (var (index, worker) in workers.Index())
            _ = Task.Run(() => WorkAsync(worker, TimeSpan.FromSeconds(10.0 * index / Workers)));
        await coordinator.SubmitAsync($"{{name: wide, seeds: 1..{Workers}, optimizers: [{{method: spsa}}]}}", "whole");
        await coordinator.ClusterAsync("a checkpoint of each", view => view.CheckpointsStored >= Workers);
        await ReportAsync($"{Workers} working connections", TimeSpan.FromSeconds(15));
        var view = await coordinator.ClusterAsync("the counts", view => view.Leader is not null);
        var lost = workers.Count(worker => worker.Ended.IsCompleted);
        Console.WriteLine($"connections lost: {lost}, leases handed out again: {view.LeasesReissued}");
        workers.ForEach(worker => worker.Dispose());

        async Task ReportAsync(string what, TimeSpan time)
        {
            var rates = await Measure.RatesAsync(coordinator, time);
            Console.WriteLine(
                $"{what}: {100 * rates.Cores:F0}% of a core, {coordinator.Process.ResidentBytes / 1e6:F0} MB, "
                    + $"{rates.Checkpoints:F0} checkpoints and {rates.Bytes / 1e6:F1} MB a second"
            );
        }
    }

    private static async Task WorkAsync(BareWorker worker, TimeSpan firstWait)
    {
        for (var wait = firstWait; ; wait = TimeSpan.FromSeconds(10))
        {
            var oneGeneration = new SegmentWork(await worker.NextWorkAsync()) { Seconds = 0 };
            await Task.Delay(wait);
            var job = new Job(oneGeneration.Lease, oneGeneration, null, default, default);
            worker.Answer(job.Lease, new JobRunner(new OptimizerRunner()).Answer(job));
        }
    }
}
