using System.Text.Json;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.DialOut;

/// <summary>Networks on which not every node reaches every other. Host 1 has the coordinator.</summary>
[Slow]
public sealed class NetworkTests : IDisposable
{
    private const string Forwarder = """
        import asyncio, sys

        async def copy(reader, writer):
            while data := await reader.read(65536):
                writer.write(data)
            writer.close()

        async def forward(reader, writer):
            far_reader, far_writer = await asyncio.open_connection(sys.argv[1], 4080)
            await asyncio.gather(copy(reader, far_writer), copy(far_reader, writer))

        async def main():
            await (await asyncio.start_server(forward, "127.0.0.1", 2222)).serve_forever()

        asyncio.run(main())
        """;

    private static readonly string Api = $"{Network.AddressOf(1)}:4080";

    private readonly Lab lab = new();
    private Network network = null!;
    private ChildProcess coordinator = null!;

    public NetworkTests() => lab.Brake();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("whole")]
    [InlineData("spread")]
    public async Task Workers_behind_NAT_behind_a_forwarder_and_joined_give_the_same_bytes_through_resets_and_silence(
        string placement
    )
    {
        await using var hosts = await StartAsync(4);
        await network.CutAsync(3, [2, 4]);
        lab.Prefix = await network.AddBehindNatAsync(router: 2);
        var behindNat = lab.StartDialler(Api);
        lab.Prefix = network.On(3);
        lab.Launch(Needs.Program("python3"), ["-c", Forwarder, Network.AddressOf(1)]);
        var forwarded = lab.StartDialler("127.0.0.1:2222");
        var joined = Join(4);
        await ViewAsync("three workers", view => view.Members.Count(member => member.Simulators > 0) == 3);
        await OperateAsync("sweep", "submit", lab.Write("trial.yaml", Trial.Mixed), "--placement", placement);
        await WorksAsync(joined);
        await WorksAsync(forwarded);
        var name = await WorksAsync(behindNat);
        Assert.Empty((await lab.Launch("env", [.. network.BehindNat, "ss", "-Htuln"]).ExitAsync(0)).Output);

        await network.ResetAsync(1, from: 2);
        await behindNat.LogsAsync("connecting again");
        await network.HealAsync(1);
        name = await WorksAsync(behindNat, other: name);

        await network.CutAsync(1, [2]);
        await ViewAsync("the silence to be noticed", view => view.LinesOf(behindNat) is []);
        await Wait.ThroughoutAsync(TimeSpan.FromSeconds(Soak.Pick(0, 60)), () => WorksOnAsync(forwarded));
        await network.HealAsync(1);
        await WorksAsync(behindNat, other: name);
        await FinishAsync();
    }

    [Fact]
    public async Task A_joined_worker_that_a_member_cannot_reach_is_told_the_pair_and_downs_nobody()
    {
        // A worker that took another's word for the coordinator's loss would leave at once. The resolver keeps the
        // product's patience, which covers several rounds of gossip.
        File.AppendAllLines(
            lab.PathOf("timing.conf"),
            ["", "bjc.orphan-after = 50ms", "akka.cluster.split-brain-resolver.stable-after = 5s"]
        );
        await using var hosts = await StartAsync(3);
        var older = Join(2);
        await UpAsync(2);
        await OperateAsync("sweep", "submit", lab.Write("trial.yaml", Trial.Mixed));
        await network.CutAsync(3, [2]);

        // The worker that is cut off must stay long enough for the others to learn which link has failed.
        File.AppendAllLines(lab.PathOf("timing.conf"), ["bjc.orphan-after = 4s"]);
        var younger = Join(3);
        await younger.LogsAsync($"{younger.Address} and {older.Address} cannot reach each other");
        Assert.Contains("--connect", younger.Errors);
        await network.HealAsync(3);
        await UpAsync(3);

        // Now the link breaks under a member: first to the other worker, and then to the coordinator alone.
        foreach (var lost in (int[])[2, 1])
        {
            await network.CutAsync(3, [lost]);
            await UpAsync(2);
            await network.HealAsync(3);
            await UpAsync(3);
        }

        Assert.DoesNotContain("Joining again", older.Errors + coordinator.Errors);
        await FinishAsync();

        Task UpAsync(int count) =>
            ViewAsync($"{count} members", view =>
                view.Members.Count == count && view.Members.All(member => member.Status == "up")
            );
    }

    private async Task<Network> StartAsync(int hosts)
    {
        network = await Network.CreateAsync(hosts);
        lab.Prefix = network.On(1);
        string[] addresses = ["--listen", NodeOf(1), "--api-listen", Api];
        coordinator = lab.Start(["coordinator", .. addresses, "--threads", "0", "--hocon", "timing.conf"]);
        return network;
    }

    private static string NodeOf(int host) => $"{Network.AddressOf(host)}:4053";

    private ChildProcess Join(int host)
    {
        lab.Prefix = network.On(host);
        return lab.StartWorker(NodeOf(1), NodeOf(host));
    }

    private ChildProcess Operate(params string[] words)
    {
        lab.Prefix = network.On(1);
        return lab.Start([.. words, "--api", Api]);
    }

    private Task<ChildProcess> OperateAsync(params string[] words) => Operate(words).ExitAsync(0);

    private async Task<ClusterView> ViewAsync(string what, Func<ClusterView, bool> condition)
    {
        ClusterView? view = null;
        await Wait.UntilAsync(what, async () =>
        {
            var shown = await Operate("cluster", "show", "--json").ExitAsync();
            view = shown.ExitCode == 0 ? JsonSerializer.Deserialize(shown.Output, ReplyJson.Default.ClusterView) : null;
            return view?.Leader is not null && condition(view);
        });
        return view!;
    }

    private async Task<string> WorksAsync(ChildProcess worker, string other = "")
    {
        var view = await ViewAsync($"{worker.Address} to do work", view =>
            view.LinesOf(worker) is [{ UnitsDone: > 0 } line] && line.Address != other
        );
        return view.LinesOf(worker)[0].Address;
    }

    /// <summary>Waits for units beyond those that the worker has already returned.</summary>
    private async Task WorksOnAsync(ChildProcess worker)
    {
        var before = UnitsOf(await ViewAsync($"{worker.Address} to do work", view => UnitsOf(view) > 0));
        await ViewAsync($"{worker.Address} to do more work", view => UnitsOf(view) > before);

        long UnitsOf(ClusterView view) => view.LinesOf(worker).Sum(line => line.UnitsDone);
    }

    private async Task FinishAsync()
    {
        lab.ReleaseBrake();
        await OperateAsync("sweep", "watch", Trial.Name);
        await OperateAsync("sweep", "export", Trial.Name);
        await Trial.AssertSameAsOneProcessAsync(Trial.Mixed, lab.PathOf("results/trial"));
        Trial.AssertStoredOnce(lab.PathOf("bjc.db"));
    }
}
