using System.Xml.Linq;
using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Tests.Sweeps;
using static BlackjackCluster.Tests.Reports.MadeUpRuns;

namespace BlackjackCluster.Tests.Reports;

public sealed class ResultTablesTests : IDisposable
{
    private const string One = "optimizers: [{method: a, command: [x], hands: 3000}]";
    private const string Two =
        "optimizers: [{method: a, command: [x], hands: 3000}, {method: b, command: [x], hands: 3000}]";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Seeds_with_equal_curves_count_as_one_in_the_statistics_and_the_ranking()
    {
        // Counted three times, the lucky curve of a would beat b.
        folder.Export(
            Results($"seeds: 1..4\n{Two}", (config, seed) =>
                config.Method.Name == "a"
                    ? Curve((0, -1), (3000, seed < 4 ? -0.125 : -0.625))
                    : Curve((0, -1.0 / seed), (3000, -0.25))
            )
        );
        Assert.Equal(
            ["b 0 -0.25 -0.25", "a 2 -0.375 -0.375"],
            Columns("summary.csv", "method", "repeated_seeds", "ev_mean", "ev_iqm")
        );
        Assert.Equal(8, folder.Rows("runs.csv").Count);
        Assert.Contains("a has 2 seeds with the very same curve", File.ReadAllText(folder["report.html"]));
    }

    [Fact]
    public void Seeds_that_are_all_equal_give_no_interval()
    {
        folder.Export(Results($"seeds: 1..5\n{One}", (_, _) => Curve((0, -1), (3000, -0.25))));
        Assert.Equal(["4   "], Columns("summary.csv", "repeated_seeds", "ev_sd", "ev_mean_low", "ev_iqm_high"));
    }

    [Fact]
    public void Hands_to_95_has_one_threshold_wherever_a_method_starts()
    {
        // By its own start, a would get there first, though b is ahead at every point.
        var best = Oracle.For(Rules.Default).Ev;
        folder.Export(
            Results(Two, (config, _) =>
                config.Method.Name == "a"
                    ? Curve((0, best - 1), (1000, best - 0.045), (2000, best - 0.04), (3000, best - 0.01))
                    : Curve((0, best - 0.1), (1000, best - 0.04), (2000, best - 0.01), (3000, best - 0.009))
            )
        );
        Assert.Equal(["a 3000", "b 2000"], Columns("runs.csv", "method", "hands_to_95"));
    }

    [Fact]
    public void The_tables_say_why_a_config_that_passed_its_budget_ranks_last()
    {
        folder.Export(
            Results(Two, (config, _) =>
                config.Method.Name == "a" ? Curve((0, -1), (30_000, -0.1)) : Curve((0, -1), (3100, -0.2))
            )
        );
        Assert.Equal(["b 3100 0", "a 30000 1"], Columns("summary.csv", "method", "hands", "over_budget"));
        Assert.Contains("a played 30,000 hands, which is more than a quarter", File.ReadAllText(folder["report.html"]));
    }

    [Fact]
    public void A_failed_run_keeps_its_curve_and_its_hands()
    {
        var record = Curve((0, -1), (1000, -0.5));
        record.Failure = "ValueError";
        folder.Export(Results(One, (_, _) => record));
        Assert.Equal(["failed 1000"], Columns("runs.csv", "status", "hands"));
        Assert.Equal(["0 -1", "1000 -0.5"], Columns("curves.csv", "hands", "ev"));
    }

    [Fact]
    public void Illegal_moves_are_a_column_and_a_note()
    {
        var record = Curve((0, -1), (3000, -0.5));
        record.Curve[1].Grade[record.GradeNames.IndexOf("illegal_share")] = 0.25;
        folder.Export(Results(One, (_, _) => record));
        Assert.Equal(["0", "0.25"], Columns("curves.csv", "illegal_share"));
        Assert.Equal(["0.25"], Columns("summary.csv", "illegal_share_mean"));
        Assert.Contains("illegal move in 25% of its decisions", File.ReadAllText(folder["report.html"]));
    }

    [Fact]
    public void A_spike_or_a_NaN_between_points_is_in_the_table_and_the_figure()
    {
        var record = Curve((0, -1), (1000, -0.5), (2000, -0.4), (3000, -0.3));
        record.Curve[1].Metrics.Add([Number("loss", 2, 1, 80), new NamedNumber { Name = "loss_max", Value = 7 }]);
        record.Curve[2].Metrics.Add(Number("loss", 3, double.NaN, double.NaN));
        record.Curve[3].Metrics.Add(Number("loss", double.PositiveInfinity, 1, double.PositiveInfinity));
        folder.Export(Results(One, (_, _) => record));
        Assert.Equal(
            ["   ", "2 1 80 7", "3 NaN NaN ", "Infinity 1 Infinity "],
            Columns("curves.csv", "loss", "loss_min", "train_loss_max", "loss_max")
        );
        var texts = XElement.Load(folder["figures/learner-numbers.svg"]).Elements().Select(part => part.Value).ToList();
        Assert.Equal(2, texts.Count(text => text == Panel.Flag));
        Assert.Contains("80", texts);

        static NamedNumber Number(string name, double last, double least, double greatest) =>
            new()
            {
                Name = name,
                Value = last,
                Least = least,
                Greatest = greatest,
            };
    }

    [Fact]
    public void Numbers_that_get_no_column_get_rows()
    {
        var record = Curve((0, -1), (3000, -0.5));
        record
            .Curve[1]
            .Metrics.Add(Enumerable.Range(0, 257).Select(i => new NamedNumber { Name = $"n{i:000}", Value = i }));
        folder.Export(Results(One, (_, _) => record));
        Assert.Equal(["", "255"], Columns("curves.csv", "n255"));
        Assert.Equal(["3000 n256 256"], Columns("more-numbers.csv", "hands", "name", "value"));
    }

    [Fact]
    public void A_sweep_that_has_failed_as_a_whole_says_why_and_has_no_winner_to_confirm()
    {
        var record = Curve((0, -1), (3000, -0.5));
        record.UnreadParams.Add("epsilom");
        var sweep = "optimizers: [{method: a, command: [x], hands: 3000, params: {epsilom: [0.1, 0.5]}}]";
        Assert.False(folder.Export(Results(sweep, (_, _) => record)).IsFinished);
        Assert.Contains("epsilom", File.ReadAllText(folder["invalid.txt"]));
        Assert.Contains("This sweep has failed", File.ReadAllText(folder["report.html"]));
        Assert.False(File.Exists(folder["confirm.yaml"]));
    }

    private IEnumerable<string> Columns(string file, params string[] names) =>
        folder.Rows(file).Select(row => string.Join(' ', names.Select(name => row[name])));
}
