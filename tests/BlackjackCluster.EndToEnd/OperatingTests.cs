using System.Text.Json.Nodes;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.EndToEnd.Deploy;
using BlackjackCluster.EndToEnd.Stores;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd;

/// <summary>Containers, damaged stores, failovers and alerts, as an operator meets them.</summary>
public sealed class OperatingTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    [Slow]
    public async Task A_run_needs_no_home_folder_and_commands_that_need_a_key_say_where_to_put_it()
    {
        using var readOnly = new ReadOnlyFolder(lab, "homes");
        lab.Variables["HOME"] = lab.PathOf("homes/missing");
        foreach (var variable in (string[])["BJC_KEY", "XDG_CONFIG_HOME", "XDG_DATA_HOME"])
            lab.Variables[variable] = null;

        await lab.RunAsync("run", lab.Write("tiny.yaml", StoreFixtures.Tiny));

        Assert.True(File.Exists(lab.PathOf("results/tiny/report.html")));
        foreach (var command in (string[])["key", "coordinator", "run tiny.yaml --listen 127.0.0.1:0"])
            Assert.Matches("bjc/key.pem .*--key", (await lab.Start(command.Split(' ')).ExitAsync(1)).Errors);
    }

    [Fact]
    [Slow]
    public async Task A_journal_that_cannot_be_replayed_ends_the_process_with_the_cause()
    {
        using (var store = Store.Open(lab.PathOf("bjc.db"), StoreAccess.Create))
        using (var connection = store.Database.Open())
            connection.Execute(
                "INSERT INTO bjc_events VALUES (1, 'SweepSubmitted', x'ff', 'coordinator', 2603, 0, FALSE)"
            );

        var run = await lab.Start("run", lab.Write("tiny.yaml", StoreFixtures.Tiny)).ExitAsync(1);
        Assert.Matches("error: The journal of the store .* is damaged", run.Errors);
    }

    [Fact]
    [Slow]
    public async Task A_watcher_with_several_addresses_follows_the_next_leader()
    {
        // The watcher speaks of an outage only once it has asked all three in vain, which takes seconds.
        File.AppendAllLines(lab.PathOf("timing.conf"), ["", "akka.cluster.split-brain-resolver.stable-after = 10s"]);
        await using var postgres = await Postgres.StartAsync();
        using var trio = await CoordinatorTrio.StartAsync(lab, postgres);
        await trio.Leader.SubmitAsync(StoreFixtures.Tiny);
        var watcher = lab.Start("sweep", "watch", "tiny", "--api", trio.ApisLeaderFirst);
        await Wait.UntilAsync("the watcher", () => watcher.HasExited || watcher.Output.Contains("tiny: running"));
        Assert.False(watcher.HasExited);

        trio.Leader.Process.Kill();
        await watcher.LogsAsync("Waiting for a leader");
        lab.StartWorker(trio.Contacts);

        Assert.Contains("tiny: finished", (await watcher.ExitAsync(0)).Output);
    }

    [Fact]
    public async Task The_alert_rules_pass_their_tests()
    {
        var tests = DeployFiles.PathOf("prometheus/alerts.test.yaml");
        await lab.Launch(Needs.Program("promtool"), ["test", "rules", tests]).ExitAsync(0);
    }

    [Fact]
    [Slow]
    public async Task Prometheus_scrapes_a_coordinator_and_raises_the_alert_when_it_is_gone()
    {
        var prometheus = Needs.Program("prometheus");
        using var coordinator = new Coordinator(lab).Start();
        lab.Write("bjc.token", $"{lab.Key.Token}\n");
        lab.Write("bjc.crt", lab.Key.Certificate.ExportCertificatePem());
        lab.Write("alerts.yaml", Shipped("alerts.yaml").Replace("for: 1m", "for: 1s"));
        var settings = Shipped("prometheus.yaml").Replace("15s", "1s").Replace("127.0.0.1:4080", coordinator.Api);
        var address = Lab.FreeAddress();
        var server = lab.Launch(
            prometheus,
            [
                $"--config.file={lab.Write("prometheus.yaml", settings)}",
                $"--web.listen-address={address}",
                "--storage.tsdb.path=tsdb",
            ]
        );
        await server.LogsAsync("ready to receive web requests");
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });

        await UntilAsync("bjc_leader == 1 unless on () ALERTS");
        coordinator.Process.Kill();
        await UntilAsync("""ALERTS{alertname="BjcNoLeader",alertstate="firing"}""");

        static string Shipped(string name) => File.ReadAllText(DeployFiles.PathOf($"prometheus/{name}"));

        Task UntilAsync(string query) => Wait.UntilAsync(query, async () =>
            {
                var answer = await http.GetStringAsync(
                    $"http://{address}/api/v1/query?query={Uri.EscapeDataString(query)}"
                );
                return JsonNode.Parse(answer)!["data"]!["result"]!.AsArray().Count > 0;
            });
    }
}
