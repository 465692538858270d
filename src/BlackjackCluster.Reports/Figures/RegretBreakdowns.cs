using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Reports.Drawing;
using OxyPlot;

namespace BlackjackCluster.Reports.Figures;

internal sealed record LabelledRegrets(string Label, OxyColor Color, CellRegrets Regrets);

/// <summary>Which kinds of cell hold the regret, each as SVG.</summary>
internal static class RegretBreakdowns
{
    /// <summary>Rates that a softmax has all but dropped would squeeze the rest into a corner.</summary>
    private const double LeastVisits = 1e-12;

    /// <summary>A dot for each reachable cell, and the mean of each half decade of visit rates.</summary>
    public static string ByVisits(IReadOnlyList<LabelledRegrets> policies)
    {
        // Panels that share their scales can be compared.
        var visits = new Scale("visits per round") { IsLog = true };
        var regret = new Scale("regret, in bets") { FromZero = true };
        var columns = Math.Min(policies.Count, policies.All(policy => policy.Label.Length <= 28) ? 3 : 2);
        return Figure.Of(
            "Regret against visit rate",
            [.. policies.Select(PanelOf)],
            columns,
            280,
            new LegendEntry("a reachable cell", Palette.Faint, LineStyle.None),
            new LegendEntry("mean per half decade", Palette.Ink)
        );

        Panel PanelOf(LabelledRegrets policy)
        {
            var panel = new Panel(policy.Label, visits, regret);
            var cells = policy
                .Regrets.Reachable.Where(cell => cell.Visits > 0)
                .Select(cell => new DataPoint(Math.Max(cell.Visits, LeastVisits), cell.Regret))
                .ToArray();
            var means = cells
                .GroupBy(cell => HalfDecade(cell.X))
                .OrderBy(bin => bin.Key)
                .Select(bin => new DataPoint(bin.Average(cell => cell.X), bin.Average(cell => cell.Y)));
            panel.Dots(cells, policy.Color.Light(130), 1.1);
            panel.Line(means, Palette.Ink);
            return panel;
        }
    }

    public static string ByDepth(IReadOnlyList<LabelledRegrets> policies)
    {
        var mostHands = policies.Max(policy => policy.Regrets.Oracle.Cells.Rules.MaxHands);
        string[] depths = [.. Enumerable.Range(0, mostHands).Select(depth => depth == 0 ? "unsplit" : $"{depth}")];
        var mean = Bars("Mean regret", new Scale("bets per cell") { FromZero = true }, (cells, _) =>
            cells.Average(cell => cell.Regret)
        );
        var wrong = Bars("Cells played wrong", Scale.Percent("of reachable cells", fromZero: true), (cells, seeds) =>
            cells.Average(cell => (double)cell.Wrong) / seeds
        );
        var cost = Bars("Cost in greedy play", new Scale("bets per round") { FromZero = true }, (cells, _) =>
            cells.Sum(cell => cell.Cost)
        );
        var legend = policies.Select(policy => new LegendEntry(policy.Label, policy.Color));
        return Figure.Of("Regret by split depth", [mean, wrong, cost], 3, 260, legend);

        Panel Bars(string title, Scale scale, Func<IEnumerable<CellRegret>, int, double> measure)
        {
            var panel = new Panel(title, new Scale("split depth") { Names = depths }, scale);
            var width = 0.8 / policies.Count;
            foreach (var (place, policy) in policies.Index())
            {
                var tops =
                    from depth in policy.Regrets.Reachable.GroupBy(cell => cell.Cell.Depth)
                    let middle = depth.Key - 0.4 + (place + 0.5) * width
                    select new DataPoint(middle, measure(depth, policy.Regrets.Policies));
                panel.Bars(tops, width, policy.Color);
            }

            return panel;
        }
    }

    private static int HalfDecade(double rate) => (int)Math.Floor(2 * PortableMath.Log(rate) / PortableMath.Log(10));
}
