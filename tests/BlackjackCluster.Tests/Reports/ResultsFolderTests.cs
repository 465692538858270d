using System.Globalization;
using BlackjackCluster.Analysis;
using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Game;
using BlackjackCluster.Learning;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.SweepFiles;
using BlackjackCluster.Tests.Sweeps;
using static BlackjackCluster.Tests.Sweeps.SweepFileTests;

namespace BlackjackCluster.Tests.Reports;

public sealed class ResultsFolderTests : IDisposable
{
    private const string Small = "optimizers: [{method: reinforce, hands: 640}]";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_row_holds_the_exact_score_of_the_policy_that_its_settings_train()
    {
        folder.Export(
            new MemoryRuns().Run(
                Parse(
                    "seeds: 7\nrules: payout=6:5,das=false\noptimizers: [{method: reinforce, hands: 2000, learning-rate: 0.1}]"
                )
            )
        );
        var rules = Rules.Parse("payout=6:5,das=false");
        var policy = Training.Train(
            "reinforce",
            rules,
            2000,
            7,
            new Dictionary<string, double> { ["learning-rate"] = 0.1 }
        );
        var row = Assert.Single(folder.Rows("runs.csv"));
        Assert.Equal(
            [rules.ToString(), "7", "finished", "1984", "0.1"],
            [row["rules"], row["seed"], row["status"], row["hands"], row["learning-rate"]]
        );
        Assert.All(Metric.All, metric =>
            Assert.Equal(metric.Of(Oracle.For(rules).Score(policy)), Number(row[metric.Name]))
        );
        Assert.Equal(Convert.ToHexStringLower(policy.Sha256()), row["policy_sha256"]);
        Assert.DoesNotContain("shards", row.Keys);
        Assert.Equal(row["ev"], folder.Rows("curves.csv")[^1]["ev"]);
        Assert.Equal(policy.Cells.Count, folder.Rows($"policies/{row["config"]}-7.csv").Count);
        Assert.True(Number(Assert.Single(folder.Rows("timings.csv"))["compute_seconds"]) > 0);
    }

    [Fact]
    public void The_summary_follows_from_the_runs()
    {
        folder.Export(
            new MemoryRuns().Run(
                Parse("seeds: 1..5\noptimizers: [{method: reinforce, hands: 640, learning-rate: [0.003, 0.01]}]")
            )
        );
        var summary = folder.Rows("summary.csv");
        var evs = summary.ConvertAll(config =>
            folder
                .Rows("runs.csv")
                .Where(run => run["config"] == config["config"])
                .Select(run => Number(run["ev"]))
                .Order()
                .ToArray()
        );
        Assert.Equal(
            ["reinforce learning-rate=0.01", "reinforce learning-rate=0.003"],
            summary.Select(config => config["label"])
        );
        Assert.Equal(evs[1].Average(), Number(summary[1]["ev_mean"]), 1e-15);
        Assert.Equal(evs[1][1..4].Average(), Number(summary[1]["ev_iqm"]), 1e-15);
        Assert.Equal(
            evs[1].Average() - 2.7764451051977934 * Number(summary[1]["ev_sd"]) / Math.Sqrt(5),
            Number(summary[1]["ev_mean_low"]),
            1e-12
        );
        Assert.Equal(
            evs[0].Sum(best => evs[1].Count(other => best > other)) / 25.0,
            Number(summary[1]["p_best_beats"])
        );
        Assert.Empty(summary[0]["p_best_beats"]);
    }

    [Theory]
    [InlineData("reinforce, hands: 640, learning-rate: [1e300, 0.01]")]
    [InlineData("spsa, hands: 6000, a: [1e300, 0.5]")]
    [InlineData("cem, hands: 50000, sigma: [1e300, 2]")]
    public void A_diverging_run_is_failed_and_never_best(string entry)
    {
        var summary = folder.Export(new MemoryRuns().Run(Parse($"optimizers: [{{method: {entry}}}]")));
        var runs = folder.Rows("runs.csv");
        Assert.Equal(
            ["failed", "finished", "", ""],
            [runs[0]["status"], runs[1]["status"], runs[0]["ev"], runs[0]["policy_sha256"]]
        );
        Assert.Equal(runs[1]["config"], summary.Best!.Config.Id);
        Assert.Equal(1, summary.Configs[1].ProbabilityBestBeats);
        Assert.Contains("diverged", Assert.Single(summary.Configs[1].Failures).Cause);
        Assert.Single(Directory.GetFiles(folder["policies"]));
    }

    [Fact]
    public void A_sweep_that_has_not_begun_has_its_rows_and_no_best()
    {
        var summary = folder.Export(new MemoryRuns().Run(Parse(Small), atMost: 0));
        Assert.Null(summary.Best);
        Assert.Equal("unfinished", Assert.Single(folder.Rows("runs.csv"))["status"]);
        Assert.StartsWith("config,", Assert.Single(File.ReadAllLines(folder["curves.csv"])));
    }

    [Fact]
    public void The_best_hundred_policies_are_written_unless_all_are_asked_for()
    {
        var results = new MemoryRuns().Run(
            Parse("seeds: 1..51\noptimizers: [{method: reinforce, hands: 64, learning-rate: [0.001, 0.1]}]")
        );
        folder.Export(results, allPolicies: true);
        Assert.Equal(102, Directory.GetFiles(folder["policies"]).Length);
        var best = folder.Export(results).Best!.Config.Id;
        Assert.Equal(
            (SweepResults.MostPolicies, 51),
            (Directory.GetFiles(folder["policies"]).Length, Directory.GetFiles(folder["policies"], $"{best}-*").Length)
        );
    }

    [Fact]
    public void A_users_own_files_are_left_alone()
    {
        string[] own = ["sweep.yaml", "notes.txt", "policies/mine-1.csv"];
        Directory.CreateDirectory(folder["policies"]);
        foreach (var name in own)
            File.WriteAllText(folder[name], Small);
        folder.Export(new MemoryRuns().Run(SweepFile.Load(folder["sweep.yaml"])));
        Assert.All(own, name => Assert.Equal(Small, File.ReadAllText(folder[name])));
        Assert.Equal(SweepFile.Load(folder["sweep.yaml"]).Text, SweepFile.Load(folder["sweep.filled.yaml"]).Text);
    }

    [Fact]
    public void The_copy_of_the_sweep_is_replaced_until_it_is_edited()
    {
        foreach (var hands in (int[])[64, 128])
            folder.Export(new MemoryRuns().Run(Parse($"optimizers: [{{method: reinforce, hands: {hands}}}]")));
        var edited = File.ReadAllText(folder["sweep.yaml"]).Replace("hands: 128", "hands: 256");
        Assert.Contains("hands: 256", edited);

        File.WriteAllText(folder["sweep.yaml"], edited);
        folder.Export(new MemoryRuns().Run(Parse(Small)));
        Assert.Equal(edited, File.ReadAllText(folder["sweep.yaml"]));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
