using System.Xml.Linq;
using BlackjackCluster.Reports.Figures;
using BlackjackCluster.Reports.Pages;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Tests.Sweeps;

namespace BlackjackCluster.Tests.Reports;

/// <summary>Reports of commands, from stored runs whose generations have 700 hands times their seed.</summary>
public sealed class LearnerFiguresTests : IDisposable
{
    private const long Generation = 700;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Seeds_are_averaged_though_their_points_lie_at_different_hands()
    {
        var drawn = DrawnConfig.Choose(Results("{method: mine, command: [x], hands: 3000}")).Single();
        Assert.Equal(
            ["1400 1400", "2100 2800", "2800 2800", "3500 4200"],
            SeedCurves.Stages(drawn).Select(stage => string.Join(' ', stage.Select(point => point.Hands)))
        );
    }

    [Fact]
    public void Each_returned_number_has_a_panel_under_its_name_as_text()
    {
        var page = Report("{method: mine, command: [x], hands: 3000}", "loss", "</text><script>&", "odd\uFFFF");
        var texts = XElement.Parse(page.Figures["learner-numbers.svg"]).Elements().Select(part => part.Value).ToList();
        Assert.Superset(new HashSet<string> { "loss", "</text><script>&", "odd\uFFFD" }, texts.ToHashSet());
        Assert.DoesNotContain("<script", page.ToString());
        Assert.DoesNotContain("learner-numbers.svg", Report("{method: mine, command: [x], hands: 3000}").Figures.Keys);
    }

    [Fact]
    public void Any_names_of_learners_give_distinct_figures_that_a_later_report_removes()
    {
        string[] names = ["by-visits", "My.DQN", "my_dqn", "试验"];
        folder.Export(Results(string.Join(',', names.Select(name => $"{{method: {name}, command: [x], hands: 10}}"))));
        Assert.Equal(4, Directory.GetFiles(folder["figures"], "strategy-*").Length);
        folder.Export(Results("{method: other, command: [x], hands: 10}"));
        Assert.Single(Directory.GetFiles(folder["figures"], "strategy-*"));
    }

    [Theory]
    [InlineData(3, ">auto<")]
    [InlineData(12, "width,")]
    public void A_parameter_may_be_a_number_in_one_entry_and_text_or_absent_in_others(int samples, string expected)
    {
        var page = Report(
            $$$"""
            {method: m, command: [x], hands: 10, params: {lr: {uniform: [0, 1], samples: {{{samples}}} }, width: 1}},
            {method: m, command: [x], hands: 10, params: {lr: auto, width: [[1, 2], null]}},
            {method: m, command: [x], hands: 10}
            """
        );
        Assert.Contains(expected, page.ToString());
        Assert.Contains(">(not set)<", page.Figures["parameters-m.svg"]);
        Assert.All(page.Figures.Values, svg => Assert.DoesNotContain("NaN", svg));
    }

    private static Page Report(string entries, params string[] numbers)
    {
        var results = Results(entries, numbers);
        return SweepReport.Of(results, SweepSummary.Of(results));
    }

    private static SweepResults Results(string entries, params string[] numbers)
    {
        var run = 0;
        return MadeUpRuns.Results($"{{seeds: 1..2, optimizers: [{entries}]}}", (config, seed) =>
        {
            var step = Generation * seed;
            var ev = -0.1 - 0.01 * run++;
            var record = MadeUpRuns.Curve((0, -1));
            for (var hands = step; hands < config.Hands + step; hands += step)
            {
                var metrics = numbers.Select(name => new NamedNumber { Name = name, Value = hands });
                record.Curve.Add(MadeUpRuns.Point(hands, ev));
                record.Curve[^1].Metrics.AddRange(metrics);
            }

            return record;
        });
    }
}
