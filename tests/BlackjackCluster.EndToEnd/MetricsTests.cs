using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using BlackjackCluster.EndToEnd.Support;
using BlackjackCluster.TestHost;

namespace BlackjackCluster.EndToEnd;

[Slow]
public sealed partial class MetricsTests : IDisposable
{
    private readonly Lab lab = new();
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });

    public MetricsTests()
    {
        http.DefaultRequestHeaders.Authorization = new("Bearer", lab.Key.Token);
        http.DefaultRequestHeaders.Add(
            "Accept",
            "application/openmetrics-text;version=1.0.0;q=0.5,text/plain;version=0.0.4;q=0.3"
        );
    }

    public void Dispose()
    {
        http.Dispose();
        lab.Dispose();
    }

    [Fact]
    public async Task Metrics_agree_with_status_and_forget_a_deleted_sweep_and_a_node_that_left()
    {
        using var coordinator = new Coordinator(lab).Start();
        var workerApi = Lab.FreeAddress();
        lab.Variables[Faults.ThrowingSeedVariable] = "2";
        lab.Brake();
        var worker = lab.StartWorker(coordinator.Address, null, "--api-listen", workerApi);
        await coordinator.SubmitAsync(Trial.Mixed);
        await coordinator.ProgressAsync();
        await Wait.UntilAsync("speed to show", async () =>
            (await ScrapeLeaderAsync(coordinator.Api))["bjc_sweep_hands_per_second{sweep=\"trial\"}"] > 0
        );
        Assert.InRange(
            (await ScrapeLeaderAsync(coordinator.Api))["bjc_sweep_checkpoint_age_seconds{sweep=\"trial\"}"],
            0,
            Wait.Limit.TotalSeconds
        );

        lab.ReleaseBrake();
        var status = await coordinator.StatusAsync("the sweep to end", status => status.IsFinished);
        var cluster = await coordinator.ClusterAsync("the members", view => view.Leader is not null);
        var node = cluster.Members.Single(member => member.Address == worker.Address);
        var expected = new Dictionary<string, double>
        {
            ["bjc_sweep_state{state=\"finished\",sweep=\"trial\"}"] = 1,
            ["bjc_sweep_state{state=\"running\",sweep=\"trial\"}"] = 0,
            ["bjc_sweep_runs{sweep=\"trial\"}"] = 12,
            ["bjc_sweep_runs_done{sweep=\"trial\"}"] = status.RunsDone,
            ["bjc_sweep_runs_failed{sweep=\"trial\"}"] = 3,
            ["bjc_sweep_hands{sweep=\"trial\"}"] = status.HandsTotal,
            ["bjc_sweep_hands_done{sweep=\"trial\"}"] = status.HandsDone,
            ["bjc_sweep_best_ev_gap{sweep=\"trial\"}"] = status.BestEvGap!.Value,
            [$"bjc_node_simulators{{node=\"{worker.Address}\"}}"] = 1,
            [$"bjc_node_simulators_busy{{node=\"{worker.Address}\"}}"] = 0,
            [$"bjc_node_units_total{{node=\"{worker.Address}\"}}"] = node.UnitsDone,
            [$"bjc_node_hands_total{{node=\"{worker.Address}\"}}"] = node.HandsDone,
            ["bjc_members{status=\"up\"}"] = 2,
            ["bjc_store_checkpoints_total{}"] = cluster.CheckpointsStored,
            ["bjc_store_written_bytes_total{}"] = cluster.BytesStored,
            ["bjc_leases_reissued_total{}"] = cluster.LeasesReissued,
            ["bjc_store_failing{}"] = 0,
            ["bjc_leader{}"] = 1,
            ["bjc_leader_answers{}"] = 1,
        };
        foreach (
            var scraped in await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => ScrapeLeaderAsync(coordinator.Api)))
        )
            Assert.All(expected, series => Assert.Equal(series.Value, scraped[series.Key]));

        var stop = TestContext.Current.CancellationToken;
        Assert.Equal("ready\n", await http.GetStringAsync($"http://{workerApi}/ready", stop));
        foreach (var path in (string[])["metrics", "dashboard", "dashboard/overview"])
            Assert.Equal(HttpStatusCode.NotFound, (await http.GetAsync($"http://{workerApi}/{path}", stop)).StatusCode);

        await lab.RunAsync("sweep", "delete", Trial.Name);
        await lab.RunAsync("cluster", "leave", worker.Address);
        await coordinator.ClusterAsync("the worker to go", view => view.Members.Count == 1);
        var after = await ScrapeLeaderAsync(coordinator.Api);
        Assert.DoesNotContain(after.Keys, series =>
            series.Contains(Trial.Name, StringComparison.Ordinal)
            || series.Contains(worker.Address, StringComparison.Ordinal)
        );
        Assert.Equal(1, after["bjc_members{status=\"up\"}"]);
    }

    [Fact]
    public async Task Of_two_coordinators_one_leads_and_a_failing_store_and_a_lost_leader_show()
    {
        await using var postgres = await Postgres.StartAsync();
        using var leader = new Coordinator(lab, postgres.Url).Start();
        await leader.SubmitAsync(Trial.Mixed);
        using var standby = new Coordinator(lab, postgres.Url).Start("--join", leader.Address);
        lab.Brake();
        lab.StartWorker(leader.Address);
        await standby.ProgressAsync();
        Assert.Equal(
            (1, 0),
            (
                (await ScrapeLeaderAsync(leader.Api))["bjc_leader{}"],
                (await ScrapeLeaderAsync(standby.Api))["bjc_leader{}"]
            )
        );

        await postgres.CrashAsync();
        await Wait.UntilAsync("the outage to show", async () =>
            (await ScrapeAsync(standby.Api)).GetValueOrDefault("bjc_store_failing{}") == 1
        );
        leader.Process.Kill();
        var leaderless = await ScrapeAsync(standby.Api);
        Assert.Equal(0, leaderless["bjc_leader_answers{}"]);
        Assert.All(leaderless.Keys, series => Assert.Matches("^bjc_(leader|members)", series));
    }

    [GeneratedRegex("""^(?<series>(?<name>bjc_[a-z_]+)\{([a-z]+="[^"]*",?)*\}) (?<value>\S+)$""")]
    private static partial Regex Sample();

    /// <summary>A scrape does not wait long for the leader, which a loaded machine can hold up.</summary>
    private async Task<Dictionary<string, double>> ScrapeLeaderAsync(string api)
    {
        Dictionary<string, double> scraped = [];
        await Wait.UntilAsync("the leader's figures", async () =>
            (scraped = await ScrapeAsync(api))["bjc_leader_answers{}"] == 1
        );
        return scraped;
    }

    /// <summary>Checks the text format on the way: each sample is well formed, has a type and a help line, and comes once.</summary>
    private async Task<Dictionary<string, double>> ScrapeAsync(string api)
    {
        var text = await http.GetStringAsync($"http://{api}/metrics", TestContext.Current.CancellationToken);
        return text.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Where(line => !line.StartsWith('#'))
            .Select(line =>
            {
                Assert.Matches(Sample(), line);
                var parts = Sample().Match(line).Groups;
                var name = parts["name"].Value;
                Assert.Contains(
                    $"# TYPE {name} {(name.EndsWith("_total", StringComparison.Ordinal) ? "counter" : "gauge")}\n# HELP {name} ",
                    text,
                    StringComparison.Ordinal
                );
                return (parts["series"].Value, double.Parse(parts["value"].Value, CultureInfo.InvariantCulture));
            })
            .ToDictionary();
    }
}
