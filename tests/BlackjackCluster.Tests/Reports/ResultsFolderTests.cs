using System.Globalization;
using System.IO.Compression;
using System.Security.Cryptography;
using BlackjackCluster.Analysis;
using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Game;
using BlackjackCluster.Learning;
using BlackjackCluster.Reports.Folders;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;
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

    [Theory]
    [InlineData("summary.csv")]
    [InlineData("report.html")]
    [InlineData("timings.csv")]
    [InlineData("policies")]
    public void A_users_file_under_one_of_our_names_is_refused_and_nothing_changes(string name)
    {
        File.WriteAllText(folder[name], "mine");
        var early = Assert.Throws<BadInputException>(() => ResultsFolder.Check(folder.Root, []));
        var late = Assert.Throws<BadInputException>(() => folder.Export(new MemoryRuns().Run(Parse(Small))));
        Assert.All([early, late], error => Assert.StartsWith($"{folder[name]} is in the way", error.Message));
        Assert.Equal("mine", File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(folder.Root))));
    }

    [Fact]
    public void A_figure_that_the_user_has_edited_is_refused()
    {
        var results = new MemoryRuns().Run(Parse(Small));
        folder.Export(results);
        ResultsFolder.Check(folder.Root, []);
        File.AppendAllText(folder["figures/convergence.svg"], "<!-- mine -->");
        Assert.Contains(
            "has changed",
            Assert.Throws<BadInputException>(() => ResultsFolder.Check(folder.Root, [])).Message
        );
        Assert.Throws<BadInputException>(() => folder.Export(results));
        Assert.EndsWith("mine -->", File.ReadAllText(folder["figures/convergence.svg"]));
    }

    [Fact]
    public void A_folder_of_version_1_is_replaced_but_for_the_users_files()
    {
        folder.Export(new MemoryRuns().Run(Parse("optimizers: [{method: cem, hands: 50000, sigma: [1e300, 2]}]")));
        string[] newerFiles = [VersionsFile.Name, ConfigsFile.Name, "confirm.yaml", Manifest.FileName];
        foreach (var newer in ComparisonFiles.Names.Concat(newerFiles))
            File.Delete(folder[newer]);
        var checksum = Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(folder["sweep.yaml"])), 0, 4);
        File.AppendAllText(folder["sweep.yaml"], $"# checksum {checksum}\n");
        using var fresh = new ScratchFolder();
        foreach (var target in (ScratchFolder[])[folder, fresh])
        {
            Directory.CreateDirectory(target["figures"]);
            File.WriteAllText(target["figures/mine.svg"], "mine");
            target.Export(new MemoryRuns().Run(Parse(Small)));
        }

        Assert.Equal(fresh.Reproducible(), folder.Reproducible());
        Assert.Equal(File.ReadAllText(fresh[Manifest.FileName]), File.ReadAllText(folder[Manifest.FileName]));
    }

    [Fact]
    public void An_interrupted_write_leaves_the_old_results_and_nothing_else()
    {
        folder.Export(new MemoryRuns().Run(Parse(Small)));
        var (files, entries) = (folder.Reproducible(), Directory.GetFileSystemEntries(folder.Root).Order().ToList());
        var other = new MemoryRuns().Run(Parse($"seeds: 2\n{Small}"));
        Assert.Throws<OperationCanceledException>(() =>
            ResultsFolder.Write(
                other,
                folder.Root,
                allPolicies: false,
                interrupt: new CancellationToken(canceled: true)
            )
        );
        Assert.Equal(files, folder.Reproducible());
        Assert.Equal(entries, Directory.GetFileSystemEntries(folder.Root).Order());
    }

    [Fact]
    public void The_shipped_files_come_back_so_that_the_sweep_files_run_as_they_are()
    {
        File.WriteAllText(folder["train.py"], "first");
        File.WriteAllText(
            folder["s.yaml"],
            "optimizers: [{method: a, command: [python3, train.py], hands: 10, params: {x: [1, 2]}}]"
        );
        var sweep = SweepFile.Load(folder["s.yaml"]);
        var results = MadeUpRuns.Results(sweep, (_, _) => MadeUpRuns.Curve((0, -1), (10, -0.5)));
        var best = ResultsFolder
            .Write(results, folder["out"], allPolicies: false, interrupt: TestContext.Current.CancellationToken)
            .Best!.Config;
        File.WriteAllText(folder["train.py"], "second");
        Assert.Equal("first", File.ReadAllText(folder["out/code/train.py"]));
        Assert.Equal(sweep.Text, SweepFile.Load(folder["out/sweep.yaml"]).Text);
        Assert.Equal(best.Id, Assert.Single(SweepFile.Load(folder["out/confirm.yaml"]).Configs).Id);
    }

    [Theory]
    [InlineData("../../../escaped")]
    [InlineData("/tmp/escaped")]
    [InlineData("logs/model.npy")]
    public void A_runs_files_come_back_and_a_bad_archive_costs_only_its_own(string badName)
    {
        var sweep = Parse("seeds: 1..2\noptimizers: [{method: a, command: [x], hands: 10}]");
        byte[][] archives = [Zip("logs/model.npy"), Zip("logs/model.npy", badName)];
        folder.Export(
            MadeUpRuns.Results(
                sweep,
                (_, seed) => new RunRecord(MadeUpRuns.Curve((0, -1), (10, -0.5))) { OutputFiles = new() },
                seed => archives[seed - 1]
            )
        );
        var id = sweep.Configs[0].Id;
        Assert.Equal(
            [folder[$"files/{id}-1/logs/model.npy"], folder[$"files/{id}-2.error.txt"]],
            Directory.GetFiles(folder["files"], "*", SearchOption.AllDirectories).Order()
        );
        Assert.Equal("weights", File.ReadAllText(folder[$"files/{id}-1/logs/model.npy"]));

        folder.Export(new MemoryRuns().Run(Parse(Small)));
        Assert.False(Path.Exists(folder["files"]));
    }

    [Fact]
    public void A_downloaded_folder_brings_no_hidden_file_and_no_unknown_folder()
    {
        using var archive = new ZipArchive(new MemoryStream(Zip("runs.csv", ".bashrc", ".git/config", "code/.env")));
        ResultsFolder.Unpack(archive, folder.Root, interrupt: TestContext.Current.CancellationToken);
        Assert.Equal(
            [folder[Manifest.FileName], folder["code/.env"], folder["runs.csv"]],
            Directory.GetFiles(folder.Root, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
        );
    }

    private static byte[] Zip(params string[] names)
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var name in names)
            {
                using var content = archive.CreateEntry(name).Open();
                content.Write("weights"u8);
            }
        }

        return packed.ToArray();
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
