using System.Text.RegularExpressions;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd;

/// <summary>The commands that need no cluster, with the names that users script against.</summary>
public sealed class CommandTests : IDisposable
{
    private const double OracleEv = -0.0051173364;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task The_version_is_the_one_that_nodes_name_with_the_commit_where_it_is_known() =>
        Assert.Matches(
            $@"\A{Regex.Escape(Versions.Own.Release)}(\+[0-9a-f]{{40}})?\s*\z",
            (await lab.RunAsync("--version")).Output
        );

    [Fact]
    public async Task The_oracles_export_is_scored_and_simulated_as_best_play()
    {
        var oracle = (await lab.RunAsync("oracle", "--csv", "cells.csv", "--json")).Json;
        Assert.Equal((4600, 2470), ((int)oracle["cells"]!, (int)oracle["reachable_cells"]!));
        Assert.Equal(OracleEv, (double)oracle["ev"]!, 1e-9);

        var score = (await lab.RunAsync("score", "cells.csv", "--json", "--out", "graded")).Json;
        Assert.Equal(
            (0, 0, 1, 1),
            (
                (double)score["ev_gap"]!,
                (double)score["regret_max"]!,
                (double)score["amr"]!,
                (double)score["amr_reachable"]!
            )
        );
        Assert.True(File.Exists(lab.PathOf("graded/report.html")));

        var dealt = (await lab.RunAsync("simulate", "--policy", "cells.csv", "--hands", "1M", "--json")).Json;
        Assert.Equal(1_000_000, (long)dealt["hands"]!);
        Assert.Equal(OracleEv, (double)dealt["ev_exact"]!, 1e-9);
        Assert.Equal(OracleEv, (double)dealt["ev"]!, 4 * (double)dealt["stderr"]!);
        Assert.True((double)dealt["hands_per_second"]! > 0);
    }

    [Theory]
    [InlineData("vegas-s17", 1)]
    [InlineData("payout=2:1", 100)]
    public async Task The_best_bet_follows_the_sign_of_the_edge(string rules, int bet)
    {
        var control = (await lab.RunAsync("bets", "--rules", rules, "--json")).Json;
        Assert.Equal(
            (bet, bet > 1, 4),
            ((double)control["best_bet"]!, (double)control["ev_exact"]! > 0, control["strategies"]!.AsArray().Count)
        );
    }

    [Fact]
    public async Task A_printed_preset_is_a_sweep_file_and_a_dry_run_stores_nothing()
    {
        var file = lab.Write("mine.yaml", (await lab.RunAsync("init", "paper")).Output);
        var size = (await lab.RunAsync("run", file, "--dry-run", "--json")).Json;
        Assert.Equal((3, 30, 133_000_000), ((int)size["configs"]!, (int)size["runs"]!, (long)size["hands"]!));
        Assert.False(File.Exists(lab.PathOf("bjc.db")));
    }

    [Fact]
    [Slow]
    public async Task Every_command_has_help_with_an_example()
    {
        List<string> leaves = [];
        await VisitAsync([]);
        Assert.Superset(
            new HashSet<string> { "run", "score", "worker", "sweep regret", "cluster down-unreachable" },
            leaves.ToHashSet()
        );

        async Task VisitAsync(string[] path)
        {
            var help = (await lab.RunAsync([.. path, "--help"])).Output;
            if (help.Split("\nCommands:\n") is [_, var listed])
            {
                foreach (Match command in Regex.Matches(listed, "^  ([a-z-]+) ", RegexOptions.Multiline))
                    await VisitAsync([.. path, command.Groups[1].Value]);
                return;
            }

            leaves.Add(string.Join(' ', path));
            Assert.Matches($"(?s)Example.*bjc {leaves[^1]}", help);
        }
    }

    [Theory]
    [InlineData("run", "postgres://u:s3cret@db/bjc")]
    [InlineData("score", "postgres://u:s3cret@db/bjc")]
    [InlineData("oracle", "--store", "postgres://u:s3cret@db/bjc")]
    [InlineData("oracle", "--store", "postgres://db/bjc?password=s3cret")]
    public async Task A_password_in_the_wrong_place_is_not_repeated(params string[] words) =>
        Assert.DoesNotContain("s3cret", (await lab.Start(words).ExitAsync(2)).Errors, StringComparison.Ordinal);

    [Theory]
    [InlineData("sweep", "delete", "x", "--api", "127.0.0.1:1", "--store", "bjc.db")]
    [InlineData("log", "tail", "--follow", "--json")]
    public async Task Flags_that_rule_each_other_out_are_refused(params string[] words) =>
        Assert.Contains("cannot go together", (await lab.Start(words).ExitAsync(2)).Errors, StringComparison.Ordinal);
}
