using System.Diagnostics;
using BlackjackCluster.EndToEnd.Learners;
using BlackjackCluster.EndToEnd.Support;
using BlackjackCluster.TestHost;

namespace BlackjackCluster.EndToEnd;

[Slow]
public sealed class SoakTests : IDisposable
{
    /// <summary>These run again and again beside the long sweep. One script resumes by replay, and one by checkpoints.</summary>
    private static readonly Dictionary<string, string> ShortSweeps = new()
    {
        ["scripts"] = """
            rules: gymnasium
            seeds: 1..2
            optimizers: [{method: loop, command: [python3, loop.py], hands: 2e4, params: {resume: [null, whole]}}]
            """,
        ["shoe"] = """
            rules: {decks: 2, max-hands: 2, exam-shoes: 64}
            optimizers:
              - {method: mine, command: [python3, counter.py], hands: 1.2e5}
              - {method: q-learning, hands: 2e6}
              - {method: cem, hands: 2e6, population: 10, hands-per-member: 5000}
            """,
    };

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
        await lab.UseLearnersAsync();
        foreach (var (name, text) in ShortSweeps)
            await lab.RunAsync("run", lab.Write($"{name}.yaml", text), "--threads", "1", "--store", "reference.db");
        lab.Brake();
        lab.Variables[Faults.BrakeTimeVariable] = "10";
        File.AppendAllText(lab.PathOf("timing.conf"), "\nbjc.segment = 200ms");
        using var coordinator = new Coordinator(lab).Start();
        ChildProcess[] workers = [.. Enumerable.Range(0, 3).Select(_ => StartWorker(coordinator))];
        await coordinator.SubmitAsync(sweep);
        foreach (var name in ShortSweeps.Keys)
            await SubmitAsync(coordinator, name);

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
            foreach (var name in ShortSweeps.Keys)
            {
                if (!(await coordinator.StatusAsync("a status", status => status.RunsTotal > 0, name)).IsFinished)
                    continue;
                await CheckAndDeleteAsync(coordinator, name);
                await SubmitAsync(coordinator, name);
                report.WriteLine($"The sweep {name} has finished with the right bytes, and starts again.");
            }

            var view = await coordinator.ClusterAsync("a leader", view => view.Leader is not null);
            var storeBytes = new FileInfo(lab.PathOf("store.db")).Length;
            report.WriteLine(
                $"{clock.Elapsed.TotalMinutes:F1} min: {kills} kills, {view.CheckpointsStored} checkpoints this term, store {storeBytes >> 10} KB, "
                    + $"coordinator {coordinator.Process.ResidentBytes >> 20} MB, worker {workers[0].ResidentBytes >> 20} MB"
            );
            Assert.InRange(storeBytes, 0, 4_000_000);

            var victim = random.Next(clock.Elapsed < length / 2 ? 0 : 1, workers.Length);
            (victim == 0 ? coordinator.Process : workers[victim]).Kill();
            if (victim == 0)
                coordinator.Start();
            else
                workers[victim] = StartWorker(coordinator, kills % 4 == 0 ? null : workers[victim].Address);
        }

        await coordinator.SubmitAsync(sweep, "whole");
        await coordinator.FinishAsync(sweep);
        foreach (var name in ShortSweeps.Keys)
            await CheckAndDeleteAsync(coordinator, name);
    }

    private ChildProcess StartWorker(Coordinator coordinator, string? address = null) =>
        lab.StartWorker(coordinator.Address, address, "--allow-commands");

    /// <summary>The name is refused for as long as the last sweep of that name is still being deleted.</summary>
    private Task SubmitAsync(Coordinator coordinator, string name) =>
        Wait.UntilAsync($"{name} to be taken", async () =>
            (await lab.Start("sweep", "submit", $"{name}.yaml", "--api", coordinator.Api).ExitAsync()).ExitCode == 0
        );

    private async Task CheckAndDeleteAsync(Coordinator coordinator, string name)
    {
        await coordinator.StatusAsync($"{name} to finish", status => status.IsFinished, name);
        await lab.RunAsync("sweep", "export", name, "--api", coordinator.Api, "--out", $"exported-{name}");
        var expected = Trial.Hashes(lab.PathOf($"results/{name}"));
        Assert.DoesNotContain("failures.csv", expected.Keys);
        Assert.Equal(expected, Trial.Hashes(lab.PathOf($"exported-{name}")));
        await lab.RunAsync("sweep", "delete", name, "--api", coordinator.Api);
    }
}
