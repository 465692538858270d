using System.Diagnostics;
using BlackjackCluster.EndToEnd.Support;
using BlackjackCluster.TestHost;

namespace BlackjackCluster.EndToEnd;

[Slow]
public sealed class SoakTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task Many_worker_processes_share_one_sweep()
    {
        lab.Brake();
        lab.Write("timing.conf", "");
        using var coordinator = new Coordinator(lab).Start();
        var count = Soak.Pick(4, 16);
        for (var i = 0; i < count; i++)
            await lab.StartWorker(coordinator.Address).LogsAsync("Joined the cluster");
        await coordinator.WorkersAsync(count);
        await coordinator.SubmitAsync(Trial.Mixed, "spread");
        await coordinator.ClusterAsync("every worker to do work", view =>
            view.Members.Count(member => member.UnitsDone > 0) == count
        );
        await coordinator.FinishAsync(Trial.Mixed);
    }

    /// <summary>The first worker is never killed and the coordinator only early on, so that their memory can be followed.</summary>
    [Fact]
    public async Task Random_kills_change_no_byte_and_the_store_does_not_grow_with_checkpoints()
    {
        var length = Soak.Pick(TimeSpan.FromSeconds(15), TimeSpan.FromHours(1));
        var sweep = Soak.Pick(Trial.Mixed, Trial.Mixed.Replace("e5", "e7", StringComparison.Ordinal));
        lab.Brake();
        lab.Variables[Faults.BrakeTimeVariable] = "10";
        File.AppendAllText(lab.PathOf("timing.conf"), "\nbjc.segment = 200ms");
        using var coordinator = new Coordinator(lab).Start();
        ChildProcess[] workers = [.. Enumerable.Range(0, 3).Select(_ => lab.StartWorker(coordinator.Address))];
        await coordinator.SubmitAsync(sweep);

        var random = new Random(1);
        var report = TestContext.Current.TestOutputHelper!;
        var kills = 0;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < length; kills++)
        {
            await coordinator.SubmitAsync(sweep, random.Next(2) == 0 ? "whole" : "spread");
            await coordinator.ProgressAsync();
            foreach (var worker in workers)
                await worker.LogsAsync("Joined the cluster");
            await Wait.ThroughoutAsync(TimeSpan.FromSeconds(random.NextDouble() * Soak.Pick(1, 60)), () =>
                coordinator.StatusAsync("a status", status => !status.IsOver)
            );
            var view = await coordinator.ClusterAsync("a leader", view => view.Leader is not null);
            var storeBytes = new FileInfo(lab.PathOf("store.db")).Length;
            report.WriteLine(
                $"{clock.Elapsed.TotalMinutes:F1} min: {kills} kills, {view.CheckpointsStored} checkpoints this term, store {storeBytes >> 10} KB, "
                    + $"coordinator {coordinator.Process.ResidentBytes >> 20} MB, worker {workers[0].ResidentBytes >> 20} MB"
            );
            Assert.InRange(storeBytes, 0, 12 * 200_000);

            var victim = random.Next(clock.Elapsed < length / 2 ? 0 : 1, workers.Length);
            (victim == 0 ? coordinator.Process : workers[victim]).Kill();
            if (victim == 0)
                coordinator.Start();
            else
                workers[victim] = lab.StartWorker(coordinator.Address, kills % 4 == 0 ? null : workers[victim].Address);
        }

        await coordinator.SubmitAsync(sweep, "whole");
        await coordinator.FinishAsync(sweep);
    }
}
