using BlackjackCluster.Analysis.Statistics;
using BlackjackCluster.Reports.Drawing;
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
    ) =>
        new(heading, (_, config) =>
            of(config) is { } estimate ? WithInterval(estimate.Mean, estimate.MeanInterval, format) : Numbers.None
        );

    /// <summary>The statistic that ranks, above its 95% interval.</summary>
    public static TableCell InterquartileCell(Estimate? objective) =>
        objective is null
            ? Numbers.None
            : WithInterval(objective.InterquartileMean, objective.InterquartileInterval, value =>
                Numbers.Significant(value, 4)
            );

    public static TableCell WithInterval(double value, Interval? interval, Func<double, string> format) =>
        new(format(value), interval is var (low, high) ? $"{format(low)}, {format(high)}" : null);
}
