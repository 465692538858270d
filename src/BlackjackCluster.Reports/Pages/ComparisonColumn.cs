using BlackjackCluster.Analysis.Statistics;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Reports.Pages;

/// <summary>A column of a table that has a row for each config with a score.</summary>
internal sealed record ComparisonColumn(string Heading, Func<SweepResults, ConfigSummary, TableCell> Cell)
{
    /// <summary>A mean over seeds, above its 95% interval.</summary>
    public static ComparisonColumn OfMean(
        string heading,
        Func<ConfigSummary, Estimate?> of,
        Func<double, string> format
    ) => new(heading, (_, config) => of(config) switch
            {
                null => Numbers.None,
                { MeanInterval: var (low, high) } estimate => new TableCell(
                    format(estimate.Mean),
                    $"{format(low)}, {format(high)}"
                ),
                var estimate => format(estimate.Mean),
            });
}
