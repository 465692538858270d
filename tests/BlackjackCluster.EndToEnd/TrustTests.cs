using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using BlackjackCluster.Cluster.Operations;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Trust;
using BlackjackCluster.EndToEnd.Support;
using BlackjackCluster.Server.Api;
using BlackjackCluster.TestHost;

namespace BlackjackCluster.EndToEnd;

public sealed class TrustTests : IDisposable
{
    private readonly Lab lab = new();
    private readonly Coordinator coordinator;

    public TrustTests() => coordinator = new Coordinator(lab).Start();

    public void Dispose()
    {
        coordinator.Dispose();
        lab.Dispose();
    }

    [Fact]
    [Slow]
    public async Task Another_key_no_key_and_another_version_are_refused_with_the_reason()
    {
        await coordinator.SubmitAsync(Trial.Mixed);
        var stranger = await lab.Start("worker", "--join", coordinator.Address, "--key", "other.pem").ExitAsync(1);
        Assert.Contains("Made the key file other.pem", stranger.Errors, StringComparison.Ordinal);
        Assert.Contains($"holds another key ({lab.Key.Fingerprint})", stranger.Errors, StringComparison.Ordinal);

        var client = await lab.Start("sweep", "list", "--api", coordinator.Api, "--key", "other.pem").ExitAsync(1);
        Assert.Contains("holds another key", client.Errors, StringComparison.Ordinal);
        var keyless = await lab.Start("sweep", "list", "--api", coordinator.Api, "--key", "none.pem").ExitAsync(2);
        Assert.Contains("no key file", keyless.Errors, StringComparison.Ordinal);

        lab.Variables[Faults.StreamsVariable] = "99";
        var newer = await lab.StartWorker(coordinator.Address).ExitAsync(1);
        var withCommit = (await lab.RunAsync("--version")).Output.Trim();
        Assert.Contains(
            $"has bjc {withCommit} with protocol 3 and random streams 1, "
                + $"and this node has {Versions.Own with { Streams = 99 }}",
            newer.Errors,
            StringComparison.Ordinal
        );
        await coordinator.Process.LogsAsync("random streams 99");
        Assert.Single((await coordinator.ClusterAsync("the members", _ => true)).Members);
    }

    [Fact]
    public async Task The_cluster_port_closes_on_a_peer_that_lacks_the_key_and_stays_open_to_one_that_has_it()
    {
        await coordinator.SubmitAsync(Trial.Mixed);
        Assert.True(await StaysOpenAsync(lab.Key));
        Assert.False(await StaysOpenAsync(KeyFile.Unsaved()));
        Assert.False(await StaysOpenAsync(null));
    }

    [Fact]
    [Slow]
    public async Task Every_command_route_refuses_a_caller_without_the_token_and_garbage_harms_neither_port()
    {
        lab.Brake();
        lab.StartWorker(coordinator.Address);
        await coordinator.SubmitAsync(Trial.Mixed);
        await coordinator.ProgressAsync();

        var stop = TestContext.Current.CancellationToken;
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri($"http://{coordinator.Api}"),
        };
        foreach (var token in new[] { null, "", KeyFile.Unsaved().Token, lab.Key.Token[..^1] })
        {
            http.DefaultRequestHeaders.Authorization = token is null ? null : new("Bearer", token);
            foreach (
                var path in OperatorCommands
                    .All.Select(CommandRoutes.PathOf)
                    .Append("/metrics")
                    .Append("/health/../api/sweep/list")
            )
            {
                Assert.Equal(HttpStatusCode.Unauthorized, (await http.GetAsync($"{path}?name=trial", stop)).StatusCode);
                Assert.Equal(
                    HttpStatusCode.Unauthorized,
                    (await http.PostAsync($"{path}?name=trial", null, stop)).StatusCode
                );
            }

            Assert.Equal(
                ("alive\n", "ready\n"),
                (await http.GetStringAsync("/health", stop), await http.GetStringAsync("/ready", stop))
            );
        }

        http.DefaultRequestHeaders.Authorization = new("Bearer", (await lab.RunAsync("token")).Output);
        Assert.Contains(
            "\"runs_total\": 12",
            await http.GetStringAsync("/api/sweep/status?name=trial", stop),
            StringComparison.Ordinal
        );
        Assert.Equal(
            HttpStatusCode.MethodNotAllowed,
            (await http.GetAsync("/api/sweep/delete?name=trial", stop)).StatusCode
        );
        foreach (var body in (string[])["{", "[1]", "{\"text\": \"a: [\"}", "{\"txt\": 1}"])
            Assert.Equal(
                HttpStatusCode.BadRequest,
                (await http.PostAsync("/api/sweep/submit", new StringContent(body), stop)).StatusCode
            );

        var random = new Random(1);
        foreach (var address in (string[])[coordinator.Address, coordinator.Api])
        {
            foreach (var length in (int[])[0, 1, 5, 300, 100_000])
                await SendGarbageAsync(address, random.GetItems<byte>([0, 3, 0x16, 0xFF, 10, 71], length));
        }

        await coordinator.FinishAsync(Trial.Mixed);
        Assert.DoesNotContain(lab.Key.Token, coordinator.Process.Errors, StringComparison.Ordinal);
        Assert.DoesNotContain("Joining again", coordinator.Process.Errors, StringComparison.Ordinal);
    }

    private static async Task SendGarbageAsync(string address, byte[] bytes)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(IPEndPoint.Parse(address), TestContext.Current.CancellationToken);
        await client
            .GetStream()
            .WriteAsync(bytes, TestContext.Current.CancellationToken)
            .AsTask()
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>A node that accepts a peer waits for it to speak first, and one that refuses hangs up.</summary>
    private async Task<bool> StaysOpenAsync(ClusterKey? shown)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(IPEndPoint.Parse(coordinator.Address), TestContext.Current.CancellationToken);
        await using var tls = new SslStream(client.GetStream());
        var options = lab.Key.Pinned(_ => { });
        options.AllowTlsResume = false;
        options.LocalCertificateSelectionCallback = (_, _, _, _, _) => shown?.Certificate!;
        try
        {
            await tls.AuthenticateAsClientAsync(options, TestContext.Current.CancellationToken);
            return await tls.ReadAsync(new byte[1]).AsTask().WaitAsync(TimeSpan.FromSeconds(shown == lab.Key ? 1 : 10))
                > 0;
        }
        catch (Exception error)
            when (error is IOException or System.Security.Authentication.AuthenticationException or TimeoutException)
        {
            return error is TimeoutException;
        }
    }
}
