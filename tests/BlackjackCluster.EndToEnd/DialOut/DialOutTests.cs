using System.Net;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.EndToEnd.Support;
using BlackjackCluster.TestHost;

namespace BlackjackCluster.EndToEnd.DialOut;

/// <summary>A worker that dials out does all that a joined one does.</summary>
[Slow]
public sealed class DialOutTests : IDisposable
{
    private readonly Lab lab = new();

    public DialOutTests() => lab.Brake();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task Workers_wait_for_a_coordinator_and_are_downed_told_to_leave_and_stopped_in_mid_sweep()
    {
        using var coordinator = new Coordinator(lab);
        var health = Lab.FreeAddress();
        var first = lab.StartDialler(coordinator.Api, "--api-listen", health);
        await first.LogsAsync($"{coordinator.Api} cannot be reached");
        await first.LogsAsync("Serving HTTP");
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await ReadyAsync());

        var second = lab.StartDialler($"{Lab.FreeAddress()},{coordinator.Api}");
        await coordinator.Start().SubmitAsync(Trial.Mixed, "whole");
        var name = await coordinator.WorksAsync(first);
        Assert.Equal(HttpStatusCode.OK, await ReadyAsync());
        http.DefaultRequestHeaders.Authorization = new("Bearer", lab.Key.Token);
        var metrics = await http.GetStringAsync(
            $"http://{coordinator.Api}/metrics",
            TestContext.Current.CancellationToken
        );
        Assert.Contains($"bjc_node_units_total{{node=\"{name}\"}}", metrics);

        await coordinator.WorksAsync(second);
        second.Terminate();
        Lab.AssertHealthy(await second.ExitAsync(0));
        Assert.IsType<Notice>(await coordinator.AskAsync("cluster", "leave", ("address", name)));
        await first.ExitAsync(0);
        var view = await coordinator.ClusterAsync("both to be gone", view => view.Members.Count == 1);
        Assert.Equal(0, view.LeasesReissued);
        Lab.AssertHealthy(coordinator.Process);

        var third = lab.StartDialler(coordinator.Api);
        name = await coordinator.WorksAsync(third);
        Assert.IsType<Notice>(await coordinator.AskAsync("cluster", "down", ("address", name)));
        await coordinator.WorksAsync(third, other: name);
        await coordinator.FinishAsync(Trial.Mixed);

        async Task<HttpStatusCode> ReadyAsync() => (await http.GetAsync($"http://{health}/ready")).StatusCode;
    }

    [Fact]
    public async Task A_run_that_is_stopped_stores_the_checkpoint_of_its_dial_out_worker()
    {
        var api = Lab.FreeAddress();
        var never = lab.Write("never.conf", "bjc.segment = 60m");
        var file = lab.Write("trial.yaml", Trial.Mixed);
        var run = lab.Start(
            "run",
            file,
            "--threads",
            "0",
            "--api-listen",
            api,
            "--placement",
            "whole",
            "--hocon",
            never
        );
        await lab.StartTestHost("worker", "--connect", api, "--threads", "1").LogsAsync(Faults.FirstBrakedUnit);

        run.Terminate();
        await run.ExitAsync(130);

        Assert.InRange(Trial.StoredHands(lab.PathOf("bjc.db")), 1, long.MaxValue);
    }

    [Fact]
    public async Task Workers_carry_on_when_the_leader_of_three_is_killed_whichever_they_have_dialled()
    {
        await using var postgres = await Postgres.StartAsync();
        using var trio = await CoordinatorTrio.StartAsync(lab, postgres);
        var atLeader = lab.StartDialler(trio.ApisLeaderFirst);
        var atStandby = lab.StartDialler(trio.Standby.Api);
        await trio.Standby.SubmitAsync(Trial.Mixed);
        var name = await trio.Standby.WorksAsync(atLeader);
        await trio.Standby.WorksAsync(atStandby);

        trio.Leader.Process.Kill();

        await trio.Standby.WorksAsync(atLeader, other: name);
        await trio.Standby.WorksAsync(atStandby);
        await trio.Standby.FinishAsync(Trial.Mixed);
    }

    [Fact]
    public async Task The_workers_of_a_standby_that_is_killed_are_forgotten()
    {
        await using var postgres = await Postgres.StartAsync();
        using var trio = await CoordinatorTrio.StartAsync(lab, postgres);
        var worker = lab.StartDialler(trio.Standby.Api);
        await trio.Leader.WorkersAsync(1);

        trio.Standby.Process.Kill();

        await trio.Leader.ClusterAsync("the worker to go", view =>
            view.Leader is not null && view.LinesOf(worker) is []
        );
    }
}
