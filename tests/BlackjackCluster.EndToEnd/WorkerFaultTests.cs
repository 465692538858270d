using System.Net;
using System.Net.Sockets;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.EndToEnd.Support;
using BlackjackCluster.TestHost;

namespace BlackjackCluster.EndToEnd;

[Slow]
public sealed class WorkerFaultTests : IDisposable
{
    private readonly Lab lab = new();
    private readonly Coordinator coordinator;

    public WorkerFaultTests() => coordinator = new Coordinator(lab);

    public void Dispose()
    {
        coordinator.Dispose();
        lab.Dispose();
    }

    [Fact]
    public async Task The_units_of_one_run_are_evaluated_on_two_workers_that_started_first()
    {
        ChildProcess[] workers = [lab.StartWorker(coordinator.Address), lab.StartWorker(coordinator.Address)];
        await workers[0].LogsAsync("Waiting for a cluster");
        var before = await coordinator.Start().WorkersAsync(2);

        // One name, so each method's single run replaces the last.
        foreach (
            var optimizer in Trial.Mixed.Split('\n').Where(line => line.Contains("method", StringComparison.Ordinal))
        )
        {
            var sweep = $"name: trial\noptimizers:\n{optimizer}";
            await coordinator.SubmitAsync(sweep, "spread");
            await coordinator.FinishAsync(sweep);
            var after = await coordinator.ClusterAsync("the counts", view => view.Leader is not null);
            Assert.All(workers, worker =>
                Assert.True(
                    UnitsOf(after, worker) > UnitsOf(before, worker),
                    $"{worker.Address} had no unit of{optimizer}"
                )
            );
            before = after;
            await coordinator.AskAsync("sweep", "delete", ("name", Trial.Name));
        }

        static long UnitsOf(ClusterView view, ChildProcess worker) =>
            view.Members.Single(member => member.Address == worker.Address).UnitsDone;
    }

    [Theory]
    [InlineData("whole")]
    [InlineData("spread")]
    public async Task Workers_that_are_killed_frozen_and_replaced_lose_nothing(string placement)
    {
        lab.Brake();
        coordinator.Start();
        ChildProcess first = lab.StartWorker(coordinator.Address),
            second = lab.StartWorker(coordinator.Address);
        await coordinator.WorkersAsync(2);
        await coordinator.SubmitAsync(Trial.Mixed, placement);

        await coordinator.ClusterAsync("both to take work", view => view.Members.Count(member => member.Busy > 0) == 2);
        first.Kill();
        await coordinator.Process.LogsAsync($"leases again, because {first.Address}");
        await coordinator.WorksAsync(second.Address);

        await second.FreezeAsync();
        await coordinator.Process.LogsAsync($"leases again, because {second.Address}");
        if (placement == "whole")
            await coordinator.Process.LogsAsync($"{second.Address} is gone");
        second.Thaw();
        await coordinator.WorksAsync(second.Address);

        second.Kill();
        var replacement = lab.StartWorker(coordinator.Address, second.Address);
        await replacement.LogsAsync("Joined the cluster");
        await coordinator.WorksAsync(replacement.Address);
        await coordinator.FinishAsync(Trial.Mixed);
    }

    [Fact]
    public async Task A_worker_that_is_told_to_stop_hands_back_its_checkpoint_and_leaves()
    {
        lab.Brake();
        lab.Write("timing.conf", "bjc.segment = 60m");
        coordinator.Start();
        var worker = lab.StartWorker(coordinator.Address);
        await coordinator.WorkersAsync(1);
        await coordinator.SubmitAsync(Trial.Mixed, "whole");
        await worker.LogsAsync(Faults.FirstBrakedUnit);

        worker.Terminate();
        await worker.ExitAsync(0);
        await coordinator.StatusAsync("its checkpoint", status => status.HandsDone > 0);
        Assert.Equal(
            0,
            (await coordinator.ClusterAsync("it to leave", view => view.Members.Count == 1)).LeasesReissued
        );
        Assert.All([worker, coordinator.Process], Lab.AssertHealthy);
    }

    [Fact]
    public async Task A_worker_joins_a_plain_run_through_an_address_that_it_does_not_bind()
    {
        var port = Lab.FreePort();
        var run = lab.Start(
            "run",
            lab.Write("trial.yaml", Trial.Mixed),
            "--threads",
            "0",
            "--listen",
            $"127.0.0.1:{port}"
        );
        var worker = lab.Start(
            "worker",
            "--join",
            $"localhost:{port}",
            "--listen",
            "0.0.0.0:0",
            "--advertise",
            "127.0.0.2:0"
        );
        await run.ExitAsync(0);
        Assert.Contains("worker at 127.0.0.2:", worker.Errors, StringComparison.Ordinal);
        await Trial.AssertSameAsOneProcessAsync(Trial.Mixed, lab.PathOf("results/trial"));
    }

    [Fact]
    public async Task A_worker_that_dies_in_a_TLS_handshake_takes_no_other_node_with_it()
    {
        coordinator.Start();
        var worker = lab.StartWorker(coordinator.Address);
        await coordinator.WorkersAsync(1);
        worker.Kill();

        // The coordinator dials it again, and finds what a process leaves that accepts a connection and dies.
        using (var port = new TcpListener(IPEndPoint.Parse(worker.Address)))
        {
            port.Start();
            using var dialled = await port.AcceptSocketAsync(TestContext.Current.CancellationToken);
            await dialled.ReceiveAsync(new byte[4096], TestContext.Current.CancellationToken);
        }

        await coordinator.ClusterAsync("the worker to go", view => view is { Leader: not null, Members.Count: 1 });
        Assert.DoesNotContain("Joining again", coordinator.Process.Errors);
    }

    [Fact]
    public async Task A_worker_with_far_more_busy_threads_than_cores_is_never_taken_for_dead()
    {
        lab.Write("timing.conf", "");
        coordinator.Start();
        lab.Start("worker", "--join", coordinator.Address, "--threads", "256");
        await coordinator.WorkersAsync(1);
        await coordinator.SubmitAsync("{name: trial, seeds: 1..1000, optimizers: [{method: cem, hands: 1e12}]}");
        await coordinator.ClusterAsync("full load", view =>
            view.Leader is not null && view.Members.All(member => member.Busy == member.Simulators)
        );

        await Wait.ThroughoutAsync(TimeSpan.FromSeconds(Soak.Pick(10, 300)), async () =>
            Assert.All((await coordinator.ClusterAsync("the members", _ => true)).Members, member =>
                Assert.Equal("up", member.Status)
            )
        );
        Assert.DoesNotMatch("warn|unreachable", coordinator.Process.Errors);
    }
}
