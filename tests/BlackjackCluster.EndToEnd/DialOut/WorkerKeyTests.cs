using System.Net;
using System.Net.WebSockets;
using BlackjackCluster.Cluster.DialOut;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Simulators;
using BlackjackCluster.Cluster.Trust;
using BlackjackCluster.EndToEnd.Stores;
using BlackjackCluster.EndToEnd.Support;
using BlackjackCluster.Server.Api;
using BlackjackCluster.Server.Dashboard;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.TestHost;
using Google.Protobuf;

namespace BlackjackCluster.EndToEnd.DialOut;

/// <summary>A worker key lets its holder take work and answer its own leases, and nothing else.</summary>
[Slow]
public sealed class WorkerKeyTests : IDisposable
{
    private readonly Lab lab = new();
    private readonly Coordinator coordinator;
    private readonly WorkerKey key;

    public WorkerKeyTests()
    {
        coordinator = new Coordinator(lab).Start();
        key = WorkerKey.Issue(lab.Key);
        KeyFile.TryWrite(lab.PathOf("worker.pem"), key.ToPem);
    }

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        coordinator.Dispose();
        lab.Dispose();
    }

    [Fact]
    public async Task It_is_refused_by_every_operator_route_the_dashboard_and_every_other_command()
    {
        await coordinator.SubmitAsync(StoreFixtures.Tiny);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false, UseCookies = false });
        string[] pages = ["/metrics", DashboardRoutes.Page, DashboardRoutes.Overview, DashboardRoutes.Figures];
        var cookie = new BrowserCredentials(lab.Key, TimeProvider.System).CookieName;
        http.DefaultRequestHeaders.Add("Cookie", $"{cookie}={key.Credential}");
        foreach (var scheme in (string[])[Gateway.Scheme, "Bearer", "Session"])
        {
            http.DefaultRequestHeaders.Authorization = new(scheme, key.Credential);
            foreach (var path in CommandRoutes.Commands.Select(CommandRoutes.PathOf).Concat(pages))
            {
                var url = $"http://{coordinator.Api}{path}";
                var withTicket = $"{url}?{DashboardRoutes.Ticket}={key.Credential}";
                Assert.Equal(HttpStatusCode.Unauthorized, (await http.GetAsync(url, Stop)).StatusCode);
                Assert.Equal(HttpStatusCode.Unauthorized, (await http.GetAsync(withTicket, Stop)).StatusCode);
                Assert.Equal(HttpStatusCode.Unauthorized, (await http.PostAsync(url, null, Stop)).StatusCode);
            }
        }

        string[] commands =
        [
            $"worker --join {coordinator.Address}",
            "coordinator",
            "dashboard",
            "token",
            "key --worker more.pem",
        ];
        foreach (var command in commands)
        {
            var refused = await lab.Start([.. command.Split(' '), "--key", "worker.pem"]).ExitAsync(2);
            Assert.Contains("worker.pem is a worker key", refused.Errors);
        }
    }

    [Fact]
    public async Task A_worker_checks_its_coordinator_and_the_coordinator_checks_the_key_and_the_version()
    {
        await coordinator.SubmitAsync(StoreFixtures.Tiny);
        await lab.RunAsync("key", "--key", "other.pem", "--worker", "stranger.pem");
        var stranger = await lab.Start("worker", "--connect", coordinator.Api, "--key", "stranger.pem").ExitAsync(1);
        Assert.Contains($"holds another key ({lab.Key.Fingerprint})", stranger.Errors);

        // A key's signature is good for its own id alone, and the API token is no worker key.
        var signature = key.Credential.Split('.')[1];
        foreach (
            var credential in (string[])[$"00000000.{signature}", $"{WorkerKey.FullKeyId}.{signature}", lab.Key.Token]
        )
        {
            var dialling = Dialler.DialAsync(
                HostAndPort.Parse(coordinator.Api),
                new WorkerKey(lab.Key.Pin, credential),
                Stop
            );
            Assert.Contains(
                "does not take the worker key",
                (await Assert.ThrowsAsync<IOException>(() => dialling)).Message
            );
        }

        lab.Variables[Faults.StreamsVariable] = "99";
        var newer = await lab.StartDialler(coordinator.Api).ExitAsync(1);
        Assert.Matches("has bjc .* streams 1, and this node has bjc .* streams 99", newer.Errors);
        Assert.Single((await coordinator.ClusterAsync("the members", _ => true)).Members);
    }

    [Fact]
    public async Task It_can_neither_answer_anothers_lease_nor_take_anothers_name()
    {
        await coordinator.SubmitAsync(StoreFixtures.Tiny, "whole");
        using var owner = await BareWorker.ConnectAsync(coordinator.Api, key, simulators: 1);
        var work = await owner.NextWorkAsync();
        var ownersName = (await coordinator.WorkersAsync(1)).Members[^1].Address;
        var answer = new JobRunner(new OptimizerRunner()).Answer(new Job(work.Lease, work, null, Stop, Stop));

        using (var other = await BareWorker.ConnectAsync(coordinator.Api, key, simulators: 0, claimedId: ownersName))
        {
            await coordinator.ClusterAsync("a name for each", view => view.Members.Count == 3);
            other.Link.Send(new WorkDeclined { Lease = work.Lease });
            other.Link.Send(answer);
            other.Link.Close("done");
            await coordinator.ClusterAsync("it to go", view => view.Members.Count == 2);
        }

        Assert.Equal(0, (await coordinator.StatusAsync("a status", _ => true, "tiny")).HandsDone);
        owner.Answer(work.Lease, answer);
        await coordinator.StatusAsync("the owner's answer to count", status => status.IsFinished, "tiny");
    }

    [Fact]
    public async Task A_bad_frame_closes_its_own_connection_and_a_bad_answer_stops_nothing_else()
    {
        lab.Brake();
        var healthy = lab.StartDialler(coordinator.Api);
        await coordinator.SubmitAsync(Trial.Mixed, "whole");
        var name = await coordinator.WorksAsync(healthy);
        var hello = FrameCodec.Up.Encode(
            new Hello { Protocol = Versions.Own.Protocol, Streams = Versions.Own.Streams }
        );
        (byte[] Frame, string Reason)[] faults =
        [
            (new byte[FrameLink.MostFrameBytes + 1], "a frame of more than"),
            ([0xFF, 0xFF, 0xFF], "a malformed frame"),
            ([], "no known message"),
            (FrameCodec.Up.Encode(new Offer { Simulators = int.MaxValue }), "beyond the limits"),
            (hello, "hello twice"),
        ];
        foreach (var (frame, reason) in faults)
        {
            using var socket = await Dialler.DialAsync(HostAndPort.Parse(coordinator.Api), key, Stop);
            await socket.SendAsync(hello, WebSocketMessageType.Binary, true, Stop);

            // The connection may be closed before a large frame is through.
            await Record.ExceptionAsync(() => socket.SendAsync(frame, WebSocketMessageType.Binary, true, Stop));
            await coordinator.Process.LogsAsync(reason);
        }

        Func<long, IMessage>[] badAnswers =
        [
            lease => new SegmentDone { Lease = lease },
            lease => new UnitsDone { Lease = lease, Entries = { -1 } },
        ];
        foreach (var badAnswer in badAnswers)
        {
            using var broken = await BareWorker.ConnectAsync(coordinator.Api, key, simulators: 1);
            var work = await broken.NextWorkAsync();
            broken.Answer(work.Lease, badAnswer(work.Lease));
            broken.Link.Close("done");
            await broken.Ended;
        }

        await coordinator.WorksAsync(name);
        Assert.Equal(name, await coordinator.WorksAsync(healthy));
        await coordinator.FinishAsync(Trial.Mixed);
    }

    [Fact]
    public async Task One_key_is_revoked_for_good_and_the_others_go_on()
    {
        var made = await lab.RunAsync("key", "--worker", "laptop.pem", "--json");
        var id = (string)made.Json["id"]!;
        await lab.Start("key", "--worker", "laptop.pem").ExitAsync(2);
        var laptop = lab.Start("worker", "--connect", coordinator.Api, "--key", "laptop.pem", "--threads", "1");
        var other = lab.StartDialler(coordinator.Api);
        await coordinator.WorkersAsync(2);

        Assert.IsType<Refusal>(await coordinator.AskAsync("cluster", "revoke", ("id", "laptop")));
        await lab.RunAsync("cluster", "revoke", id);

        Assert.Contains($"has revoked the worker key {id}", (await laptop.ExitAsync(1)).Errors);
        coordinator.Process.Kill();
        Assert.Single((await coordinator.Start().WorkersAsync(1)).LinesOf(other));
        var revoked = WorkerKey.TryLoad(lab.PathOf("laptop.pem"))!;
        await Assert.ThrowsAsync<IOException>(() => BareWorker.ConnectAsync(coordinator.Api, revoked, simulators: 1));

        using var ofAnotherStore = new Coordinator(lab, "another.db").Start();
        var refused = lab.Start("worker", "--connect", ofAnotherStore.Api, "--key", "laptop.pem", "--threads", "1");
        Assert.Contains($"has revoked the worker key {id}", (await refused.ExitAsync(1)).Errors);
    }
}
