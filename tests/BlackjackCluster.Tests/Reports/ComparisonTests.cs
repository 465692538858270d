using System.Globalization;
using System.Xml.Linq;
using BlackjackCluster.Game;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Reports.Pages;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.SweepFiles;
using BlackjackCluster.Tests.Sweeps;

namespace BlackjackCluster.Tests.Reports;

public sealed class ComparisonTests : IDisposable
{
    private const string TwoLearners = """
        seeds: 1..4
        optimizers:
          - {method: mine, command: [a], hands: 1000, params: {trials: [1, 2], stage: x}}
          - {method: other, label: "=theirs", command: [b], hands: 1000}
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_tables_have_each_contenders_best_config_its_cost_and_the_pairs()
    {
        folder.Export(MadeUp());

        var rows = folder.Rows("comparison.csv");
        Assert.Equal(
            ["mine 1 search 2 8000 1 x", "'=theirs 2 search 1 4000  "],
            rows.Select(row => Cells(row, "contender rank bjc_stage bjc_trials tuning_hands trials stage"))
        );
        var pair = Assert.Single(folder.Rows("pairs.csv"));
        Assert.Equal("mine '=theirs 0.8125", Cells(pair, "contender other p_improvement"));
        Assert.Equal(6.2e-5 - 7.7e-5, Number(pair["iqm_difference"]), 1e-12);
        Assert.Equal(
            ["0.25", "0.5", "0.75", "1"],
            folder.Rows("profiles.csv").Where(row => row["contender"] == "mine").Select(row => row["share"])
        );
        Assert.Contains("mine,torch,2.9,8", File.ReadAllLines(folder["versions.csv"]));
    }

    [Fact]
    public void The_report_begins_with_the_statistic_that_ranks_in_significant_digits()
    {
        var results = MadeUp();

        var page = SweepReport.Of(results, SweepSummary.Of(results));

        var tables = page.Parts.OfType<PagePart.Table>().ToList();
        Assert.Equal(["contender", "EV gap, IQM"], tables[0].Header.Take(2));
        Assert.Equal(["1. mine", "6.2e−5"], tables[0].Rows[0].Take(2).Select(cell => cell.Text));
        Assert.DoesNotContain(tables.SelectMany(table => table.Rows).SelectMany(row => row), cell =>
            cell.Text == "0.0001"
        );
        Assert.All(page.Parts.OfType<PagePart.Figure>().Take(3), figure =>
            Assert.Equal("400", XElement.Parse(figure.NarrowSvg!).Attribute("width")!.Value)
        );
    }

    [Fact]
    public void Confirmed_contenders_count_by_their_fresh_seeds_and_their_costs_add_up_to_their_greedy_gaps()
    {
        folder.Export(new MemoryRuns().Run(ConfirmingTests.Study()));

        var (cells, runs) = (folder.Rows("cells.csv"), folder.Rows("runs.csv"));
        var contenders = folder.Rows("comparison.csv");
        Assert.Equal(2, contenders.Count);
        foreach (var contender in contenders)
        {
            var own = runs.Where(run => run["config"] == contender["config"] && run["stage"] == "confirm");
            var gap = own.Average(run => Number(run["ev_gap_greedy"]));
            var costs = cells.Where(cell => cell["contender"] == contender["contender"]);
            Assert.Equal(gap, Number(contender["ev_gap_greedy_mean"]), 1e-12);
            Assert.Equal(gap, costs.Sum(cell => Number(cell["cost"])), 1e-9);
        }

        Assert.Contains("by totals", File.ReadAllText(folder["figures/costs.svg"]));
    }

    [Fact]
    public void Several_sweeps_or_some_configs_share_a_report()
    {
        var (first, second) = (MadeUp(), MadeUp("name: later\n" + TwoLearners.Replace("[a]", "[c]")));
        List<string> notes = [];

        folder.Export(Selection.Of([first, second], [], notes.Add));

        Assert.Equal(["'=theirs", "later: mine", "sweep: mine"], Names().Order(StringComparer.Ordinal));
        Assert.Equal(3 * 4, folder.Rows("runs.csv").Count);
        Assert.StartsWith("=theirs of later is left out", Assert.Single(notes));

        folder.Export(Selection.Of([first], [.. first.Sweep.Configs.Take(2).Select(config => config.Id)], notes.Add));

        Assert.Equal(["mine trials=1", "mine trials=2"], Names());
        Assert.Contains("2 configs", Refusal([first], "mine"));
        Assert.Contains("cannot share a report", Refusal([first, MadeUp("rank-by: ev_greedy\n" + TwoLearners)]));

        IEnumerable<string> Names() => folder.Rows("comparison.csv").Select(row => row["contender"]);

        static string Refusal(SweepResults[] sweeps, params string[] configs) =>
            Assert.Throws<BadInputException>(() => Selection.Of(sweeps, configs, _ => { })).Message;
    }

    [Theory]
    [InlineData(1.00000001, 1.00000003)]
    [InlineData(1231, 1233)]
    [InlineData(-0.30000004, -0.30000001)]
    public void Ticks_differ_however_little_a_number_moves(double low, double high)
    {
        var panel = new Panel("", new Scale("") { Names = [""] }, new Scale(""));
        panel.Dots([new(0, low), new(0, high)], Palette.Ink, 1);

        var texts = XElement
            .Parse(Figure.Of("", [panel], 1, 300))
            .Elements()
            .Where(part => part.Name.LocalName == "text");

        Assert.InRange(texts.Count(), 4, 10);
        Assert.Distinct(texts.Select(text => text.Value));
    }

    /// <summary>The gaps are 4.7, 5.7, 6.7 and 7.7 times 1e-5 for the best config, and more for the others.</summary>
    private static SweepResults MadeUp(string text = TwoLearners)
    {
        return MadeUpRuns.Results(SweepFile.Parse(text, "sweep.yaml"), (config, seed) =>
        {
            var gap = 3.7e-5 + 1e-5 * seed + Handicap(config);
            var record = MadeUpRuns.Curve((0, -0.5), (1000, InfiniteShoe.Default.OracleEv - gap));
            record.Versions.Add("torch", "2.9");
            return record;
        });

        static double Handicap(Config config) =>
            config.Settings.Find("trials") is { } trials ? (trials.Number - 1) / 10 : 1.5e-5;
    }

    private static string Cells(Dictionary<string, string> row, string columns) =>
        string.Join(' ', columns.Split(' ').Select(column => row[column]));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
