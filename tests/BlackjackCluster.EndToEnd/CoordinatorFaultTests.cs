using System.Diagnostics;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd;

[Slow]
public sealed class CoordinatorFaultTests : IDisposable
{
    private readonly Lab lab = new();

    public CoordinatorFaultTests() => lab.Brake();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task Workers_come_back_to_a_coordinator_that_was_killed_and_to_one_that_was_stopped()
    {
        using var coordinator = new Coordinator(lab).Start();
        ChildProcess[] workers = [lab.StartWorker(coordinator.Address), lab.StartWorker(coordinator.Address)];
        await coordinator.SubmitAsync(Trial.Mixed);
        var before = await coordinator.StatusAsync("a checkpoint", status => status.HandsDone > 0);

        coordinator.Process.Kill();
        Assert.InRange(
            (await coordinator.Start().StatusAsync("a status", _ => true)).HandsDone,
            before.HandsDone,
            long.MaxValue
        );
        foreach (var worker in workers)
            await coordinator.WorksAsync(worker.Address);
        Assert.All(workers, worker => Assert.DoesNotContain("cannot reach each other", worker.Errors));

        coordinator.Process.Terminate();
        await coordinator.Process.ExitAsync(0);
        await coordinator.Start().WorkersAsync(2);
        await coordinator.FinishAsync(Trial.Mixed);
    }

    [Fact]
    public async Task Another_of_three_coordinators_takes_over_when_the_leader_is_killed()
    {
        await using var postgres = await Postgres.StartAsync();
        using Coordinator a = new(lab, postgres.Url),
            b = new(lab, postgres.Url),
            c = new(lab, postgres.Url);
        Coordinator[] all = [a, b, c];
        var contacts = string.Join(',', all.Select(coordinator => coordinator.Address));
        foreach (var coordinator in all)
            coordinator.Start("--join", contacts);
        lab.StartWorker(contacts);
        var view = await c.ClusterAsync("one cluster", view =>
            view.Leader is not null && view.Members.Count(member => member.Status == "up") == 4
        );
        Coordinator leader = all.Single(coordinator => coordinator.Address == view.Leader),
            standby = all.Last(coordinator => coordinator != leader);
        await standby.SubmitAsync(Trial.Mixed);
        await standby.ProgressAsync();

        leader.Process.Kill();
        var clock = Stopwatch.StartNew();
        await standby.ClusterAsync("new work under a new leader", view =>
            view.Leader is not null && view.Leader != leader.Address && view.CheckpointsStored > 0
        );
        TestContext.Current.TestOutputHelper!.WriteLine($"Work resumed after {clock.Elapsed.TotalSeconds:F1} s.");

        await leader
            .Start("--join", contacts)
            .ClusterAsync("the old leader's return", view => view.Members.Count(member => member.Status == "up") == 4);
        await leader.FinishAsync(Trial.Mixed);

        var second = await lab.Start("run", "paper", "--store", postgres.Url).ExitAsync(1);
        Assert.Contains("in use by the coordinator", second.Errors, StringComparison.Ordinal);
        Assert.All(all.Select(coordinator => coordinator.Process).Append(second), process =>
            Assert.DoesNotContain("s3cret", process.Errors, StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task A_database_that_is_down_for_a_while_delays_work_and_loses_none()
    {
        await using var postgres = await Postgres.StartAsync();
        using var coordinator = new Coordinator(lab, postgres.Url).Start();
        lab.StartWorker(coordinator.Address);
        await coordinator.SubmitAsync(Trial.Mixed);
        await coordinator.ProgressAsync();

        await postgres.CrashAsync();
        var stalled = await coordinator.StatusAsync("the outage to show", status => status.StoreError is not null);
        await Wait.ThroughoutAsync(TimeSpan.FromSeconds(Soak.Pick(4, 60)), async () =>
            Assert.Equal(stalled.HandsDone, (await coordinator.StatusAsync("a status", _ => true)).HandsDone)
        );

        // A change that cannot be stored is not acknowledged, and stops the coordinator actor. Its supervisor starts another.
        Assert.IsType<Refusal>(await coordinator.AskAsync("sweep", "pause", ("name", Trial.Name)));
        await postgres.RestartAsync();
        await coordinator.StatusAsync("progress", status =>
            status.HandsDone > stalled.HandsDone && status.StoreError is null
        );
        await coordinator.FinishAsync(Trial.Mixed);
        Assert.DoesNotContain("s3cret", coordinator.Process.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_full_disk_delays_work_until_space_is_freed()
    {
        Needs.Root();
        var disk = Directory.CreateDirectory(lab.PathOf("disk")).FullName;
        using (var mount = await ChildProcess.RunAsync("mount", "-t", "tmpfs", "-o", "size=32m", "tmpfs", disk))
            Needs.That(mount.ExitCode == 0, "the right to mount a small disk");
        try
        {
            using var coordinator = new Coordinator(lab, "disk/store.db").Start();
            lab.StartWorker(coordinator.Address);
            await coordinator.SubmitAsync(Trial.Mixed);
            await coordinator.ProgressAsync();

            using (var rest = await ChildProcess.RunAsync("dd", "if=/dev/zero", $"of={disk}/ballast", "bs=4096"))
                Assert.Contains("No space", rest.Errors, StringComparison.Ordinal);
            lab.ReleaseBrake();
            var stalled = await coordinator.StatusAsync("the full disk to show", status =>
                status.StoreError is not null
            );
            Assert.Contains("full", stalled.StoreError, StringComparison.Ordinal);
            Assert.False(stalled.IsFinished);

            File.Delete(Path.Combine(disk, "ballast"));
            await coordinator.FinishAsync(Trial.Mixed);
        }
        finally
        {
            using var unmount = await ChildProcess.RunAsync("umount", "--lazy", disk);
        }
    }
}
