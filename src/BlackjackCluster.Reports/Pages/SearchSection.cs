using BlackjackCluster.Reports.Figures;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Reports.Pages;

/// <summary>How a search went, and how to confirm its winner, as part of a page.</summary>
internal static class SearchSection
{
    public const string Flattery = "The seeds that chose a winner also flatter it.";

    public static void AddTo(Page page, SweepResults results, SweepSummary summary)
    {
        var history = SearchFigures.History(results);
        var confirmation = summary.Confirmation;
        if (history is null && confirmation is null)
            return;
        page.Section(history is null ? "The best config" : "Search");
        if (history is not null)
            page.Figure(
                "search",
                history,
                SearchFigures.Caption(results),
                SearchFigures.History(results, narrow: true)
            );
        if (confirmation is not null)
            AddConfirmation(page, summary.Best!, confirmation);
    }

    private static void AddConfirmation(Page page, ConfigSummary best, ConfirmationSweep confirmation)
    {
        var trial = best.Sample is { } sample ? $", from trial {sample + 1:N0}" : "";
        page.Text(
            $"The best config is {best.Label}{trial}. {Flattery} "
                + "To confirm each contender's winner on fresh ones, run this in the report's folder:"
        );
        page.Add(new PagePart.Listing(confirmation.ShellLine(ConfirmationSweep.FileName)));
    }
}
