using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Searching;
using OxyPlot;

namespace BlackjackCluster.Reports.Figures;

/// <summary>How each search's best result improves from trial to trial, as SVG.</summary>
internal static class SearchFigures
{
    public const string Title = "The best result against trials";

    private const int MostSearches = 12;

    private static readonly LegendEntry Trial = new("a trial", Palette.Of(0).Light(170), LineStyle.None);
    private static readonly LegendEntry Best = new("the best so far", Palette.Of(1));

    /// <summary>A panel for each search. Null while none has a result.</summary>
    public static string? History(SweepResults results, bool narrow = false)
    {
        var searches = WithResults(results).OrderBy(search => Losses(search).Min()).Take(MostSearches).ToList();
        if (searches.Count == 0)
            return null;
        var labels = new ConfigLabels([.. results.Searches.Select(search => search.Search.Start)]);
        var objective = results.Sweep.Objective;
        var scale = ObjectiveFigures.ScaleOf(results.Sweep, searches.SelectMany(Losses).Select(objective.ValueOf));
        var worst = searches.SelectMany(Losses).Max();

        // The panels keep the file's order, so that they hold still while a sweep runs.
        List<Panel> panels = [.. results.Searches.Where(searches.Contains).Select(PanelOf)];
        var edge = objective.Maximizes ? "bottom" : "top";
        var failedTrial = new LegendEntry(
            $"a failed trial, or one over budget, at the {edge}",
            Palette.Ink,
            LineStyle.None
        );
        var hasFailures = searches.SelectMany(search => search.Trials).Any(CannotWin);
        LegendEntry[] legend = hasFailures ? [Trial, failedTrial, Best] : [Trial, Best];
        return narrow
            ? Figure.Narrow(Title, panels, 230, legend)
            : Figure.Of(Title, panels, Math.Min(2, panels.Count), 280, legend);

        Panel PanelOf(SearchResult search)
        {
            var title = labels.Of(search.Search.Start);
            var panel = new Panel(title, new Scale("trials") { FromZero = true, Format = WholeOnly }, scale);
            var radius = search.Trials.Count > 200 ? 1.5 : 2.6;
            panel.Dots(Results(search).Select(AsValue), Trial.Color, radius);
            var failed = search.Trials.Where(CannotWin).Select(trial => new DataPoint(trial.Sample + 1, worst));
            panel.Dots(failed.Select(AsValue), Palette.Ink, radius);
            panel.Line(BestSoFar(search).Select(AsValue), Best.Color);
            return panel;
        }

        DataPoint AsValue(DataPoint loss) => new(loss.X, objective.ValueOf(loss.Y));
    }

    public static string Caption(SweepResults results)
    {
        var caption =
            $"Each trial's {results.Sweep.Objective.Title}, as the interquartile mean of its seeds, "
            + $"in the order of proposal; {results.Sweep.Objective.WhichIsBetter}.";
        if (results.Sweep.Halving is not null)
            caption += " Under halving it is that of the first rung, from which the search learns.";
        var count = WithResults(results).Count();
        return count > MostSearches ? $"{caption} These are the best {MostSearches} of {count:N0} searches." : caption;
    }

    /// <summary>The corners of a staircase of losses that steps down at each trial that beats all before it.</summary>
    public static List<DataPoint> BestSoFar(SearchResult search)
    {
        List<DataPoint> corners = [];
        foreach (var result in Results(search))
        {
            if (corners is [.., var last] && result.Y < last.Y)
                corners.Add(new DataPoint(result.X, last.Y));
            if (corners.Count == 0 || result.Y < corners[^1].Y)
                corners.Add(result);
        }

        var trials = search.Trials.Last(trial => trial.Loss is not null).Sample + 1;
        if (corners[^1].X < trials)
            corners.Add(new DataPoint(trials, corners[^1].Y));
        return corners;
    }

    private static string WholeOnly(double tick) => double.IsInteger(tick) ? Numbers.Short(tick) : "";

    private static bool CannotWin(SearchTrial trial) => trial.Loss is double.PositiveInfinity || trial.OverBudget;

    private static IEnumerable<SearchResult> WithResults(SweepResults results) =>
        results.Searches.Where(search => Losses(search).Any());

    private static IEnumerable<double> Losses(SearchResult search) => Results(search).Select(result => result.Y);

    private static IEnumerable<DataPoint> Results(SearchResult search) =>
        from trial in search.Trials
        where trial.Loss is not null && !CannotWin(trial)
        select new DataPoint(trial.Sample + 1, trial.Loss!.Value);
}
