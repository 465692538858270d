using System.Xml.Linq;
using BlackjackCluster.Learning.Optimizers;
using BlackjackCluster.Policies.Readers;
using BlackjackCluster.Reports.Figures;
using BlackjackCluster.Reports.Pages;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.SweepFiles;
using BlackjackCluster.Tests.Policies;
using BlackjackCluster.Tests.Sweeps;

namespace BlackjackCluster.Tests.Reports;

public sealed class SweepReportTests : IDisposable
{
    private const string Grid = """
        name: grid
        seeds: 1..3
        optimizers:
          - {method: reinforce, hands: 5000, learning-rate: [0.003, 0.03]}
          - {method: spsa, hands: 3000}
        """;

    private const string OneRun = "name: one\nseeds: 1\noptimizers: [{method: reinforce, hands: 64}]";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_report_has_its_figures_and_the_sweep_file_and_needs_no_other_file()
    {
        var page = Report(Grid);
        Assert.Equal(
            [
                "comparison",
                "contenders",
                "convergence",
                "costs",
                "pairs",
                "parameters-reinforce",
                "profiles",
                "regret-by-depth",
                "regret-by-visits",
                "regret-reinforce",
                "regret-spsa",
                "strategy-reinforce",
                "strategy-spsa",
            ],
            page.Figures.Keys.Select(Path.GetFileNameWithoutExtension).Order()
        );
        Assert.All(page.Figures.Values, svg => Assert.Contains(svg, page.ToString()));
        Assert.Contains("learning-rate: [0.003, 0.03]", page.ToString());
        Assert.DoesNotMatch("src=|<script|<link|href=\"http", page.ToString());
    }

    [Fact]
    public void The_same_sweep_gives_the_same_bytes() => Assert.Equal(Report(Grid).ToString(), Report(Grid).ToString());

    [Theory]
    [InlineData(OneRun, int.MaxValue, "1 finished")]
    [InlineData(Grid, 0, "no run has a score yet")]
    [InlineData(Grid, 4, "its figures will change")]
    [InlineData(
        Grid + "\nrules: [vegas-s17, {max-hands: 1, surrender: true}]",
        int.MaxValue,
        "Mistakes of spsa under max-hands=1,surrender=true"
    )]
    [InlineData(
        "name: h\nseeds: 1\nhalving: {first: 1000, keep: 0.5}\noptimizers: [{method: reinforce, hands: 4000, entropy: {uniform: [0, 1], samples: 25}}]",
        int.MaxValue,
        "ranking.svg"
    )]
    [InlineData(
        "name: f\nseeds: 1\noptimizers: [{method: spsa, hands: 6000, a: [0.5, 1e300]}]",
        int.MaxValue,
        "The run diverged"
    )]
    [InlineData("name: f\nseeds: 1\noptimizers: [{method: spsa, hands: 6000, a: 1e300}]", int.MaxValue, "1 failed")]
    public void Any_state_of_a_sweep_has_a_report_with_sound_figures(string sweep, int runs, string expected)
    {
        var results = Results(sweep, runs);
        var page = SweepReport.Of(results, SweepSummary.Of(results));
        Assert.Contains(expected, page.ToString());
        Assert.All(page.Figures.Values.Append(CurveFigures.OfInfiniteShoe(DrawnConfig.Choose(results))), svg =>
        {
            Assert.Equal("svg", XElement.Parse(svg).Name.LocalName);
            Assert.DoesNotMatch("NaN|Infinity|∞", svg);
        });
    }

    [Fact]
    public void The_worst_method_is_drawn_however_many_sets_of_rules_there_are()
    {
        var results = Results(
            """
            rules: [{max-hands: 1}, {max-hands: 1, das: false}, {max-hands: 2}, {max-hands: 2, das: false}, {max-hands: 3}, {max-hands: 4}, {soft17: hit}]
            optimizers: [{method: q-learning, hands: 2e4}, {method: spsa, hands: 600}]
            """
        );
        Assert.Equal(
            ["q-learning", "spsa"],
            DrawnConfig.Choose(results).Select(config => config.Result.Config.Method.Name).Distinct()
        );
        Assert.Contains("7 of the 14", DrawnConfig.LeadersShown(results));
    }

    [Fact]
    public void The_papers_study_is_known_by_its_configs_and_not_its_name()
    {
        var page = Report(
            "name: mine\nseeds: 5\noptimizers: [{method: cem}, {method: spsa}, {method: reinforce}]",
            runs: 0
        );
        Assert.Contains("bet-search.svg", page.Figures.Keys);
        Assert.All(["−0.04688", "−0.002194", "+0.000855", "−0.001408", "1,693.33"], figure =>
            Assert.Contains(figure, page.ToString())
        );
        Assert.Empty(
            Report(
                "name: paper\nseeds: 5\noptimizers: [{method: cem}, {method: spsa}, {method: reinforce, hands: 1e5}]",
                runs: 0
            ).Figures
        );
    }

    [Fact]
    public void A_new_report_removes_the_old_ones_figures_and_no_others()
    {
        folder.Export(Results(Grid));
        var figures = folder["figures"];
        File.Copy(Path.Combine(figures, "regret-spsa.svg"), Path.Combine(figures, "regret-kept.svg"));
        folder.Export(Results(OneRun));
        Assert.Equal(
            Report(OneRun).Figures.Keys.Append("regret-kept.svg").Order(),
            Directory.GetFiles(figures).Select(Path.GetFileName).Order()
        );
    }

    [Fact]
    public void An_exported_policy_scores_exactly_as_in_the_table_of_runs()
    {
        var results = Results(
            $"name: all\nseeds: 1..2\noptimizers: [{string.Join(',', Methods.All.Select(method => $"{{method: {method.Name}, hands: 5e4}}"))}]"
        );
        folder.Export(results, allPolicies: true);
        var rows = PolicyFiles.Fields(File.ReadAllText(folder["runs.csv"]), ',');
        Assert.Equal(1 + 2 * Methods.All.Count, rows.Length);
        foreach (var run in rows[1..].Select(row => rows[0].Zip(row).ToDictionary()))
        {
            var file = PolicyReader.Load(
                Path.Combine(folder.Root, "policies", $"{run["config"]}-{run["seed"]}.csv"),
                results.Sweep.Configs[0].Shoe().Rules
            );
            Assert.All(file.Metrics(), metric => Assert.Equal(run[metric.Name], $"{metric.Value}"));
        }
    }

    private static SweepResults Results(string sweep, int runs = int.MaxValue) =>
        new MemoryRuns().Run(SweepFile.Parse(sweep, "sweep.yaml"), runs);

    private static Page Report(string sweep, int runs = int.MaxValue)
    {
        var results = Results(sweep, runs);
        return SweepReport.Of(results, SweepSummary.Of(results));
    }
}
