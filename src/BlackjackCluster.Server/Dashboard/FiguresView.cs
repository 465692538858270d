using BlackjackCluster.Reports.Figures;
using BlackjackCluster.Reports.Pages;
using BlackjackCluster.Reports.Pages.Templates;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Server.Dashboard.Templates;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Results;
using Microsoft.AspNetCore.Html;

namespace BlackjackCluster.Server.Dashboard;

/// <summary>A figure in the widths of a desk and of a phone.</summary>
internal sealed record CurvesView(string Id, string Heading, string WideSvg, string NarrowSvg, string Caption);

/// <summary>The parts of the dashboard that come from a sweep's stored work, drawn as the report draws them.</summary>
internal sealed class FiguresView
{
    private readonly SweepResults results;
    private readonly ConfigLabels labels;

    /// <summary>What is the same whichever run is chosen.</summary>
    private readonly string wholeSweep;

    public FiguresView(SweepResults results)
    {
        this.results = results;
        labels = new ConfigLabels(results.Sweep.Configs);
        wholeSweep = string.Concat(OfWholeSweep());
    }

    public static HtmlString Note(string text) => new Note { Model = text }.Render();

    public HtmlString With(RunChoice choice)
    {
        if (results.BestFirst[0].Standing.Unscored || results.Sweep.Problem is not InfiniteShoe)
            return new HtmlString(wholeSweep);
        var run = new RunPlay { Model = new RunView(results, labels, choice) }.Render();
        return new HtmlString(wholeSweep + run);
    }

    private IEnumerable<HtmlString> OfWholeSweep()
    {
        var failures = FailuresView.Of(results, labels);
        if (failures.Count > 0)
            yield return new Failures { Model = failures }.Render();

        var drawn = DrawnConfig.Choose(results.Headline);
        if (drawn.Count == 0)
        {
            yield return Note(
                results.IsFinished ? "Every run has failed, so there is nothing to draw." : "No run has a score yet."
            );
            yield break;
        }

        if (new Comparison(results) is { Leads: true } comparison)
        {
            var page = new Page(results.Sweep.Name) { HasFigureFiles = false };
            ContenderSection.AddTo(page, comparison, drawn);
            yield return new Contenders { Model = new Parts { Model = page }.Render() }.Render();
        }

        var sections = ProblemSections.Of(results.Sweep);
        var convergence = new CurvesView(
            "curves",
            "Learning curves",
            sections.Curves(drawn),
            sections.Curves(drawn, narrow: true),
            SweepReport.CurveCaption(results.Headline, drawn)
        );
        yield return new Curves { Model = convergence }.Render();

        if (LearnerFigures.Numbers(drawn) is { } numbers)
        {
            var narrow = LearnerFigures.Numbers(drawn, narrow: true)!;
            var view = new CurvesView("numbers", LearnerFigures.Title, numbers, narrow, LearnerFigures.Caption(drawn));
            yield return new Curves { Model = view }.Render();
        }

        if (SearchFigures.History(results) is { } history)
        {
            var narrow = SearchFigures.History(results, narrow: true)!;
            var view = new CurvesView("search", SearchFigures.Title, history, narrow, SearchFigures.Caption(results));
            yield return new Curves { Model = view }.Render();
        }

        if (results.Sweep.Problem is FiniteShoe)
        {
            foreach (var part in OfCounters(Counter.Of(results, drawn.Where(config => config.Leads))))
                yield return part;
        }
    }

    private static IEnumerable<HtmlString> OfCounters(List<Counter> counters)
    {
        if (counters.Count == 0)
            yield break;
        var view = new CurvesView(
            "counters",
            CounterSection.Title,
            CounterFigures.LossesAndBets(counters),
            CounterFigures.LossesAndBets(counters, narrow: true),
            $"{CounterSection.Caption} {FiniteShoeSections.Whose}"
        );
        yield return new Curves { Model = view }.Render();
        foreach (var table in CounterSection.Tables(counters))
            yield return new Explained { Model = table }.Render();
    }
}
