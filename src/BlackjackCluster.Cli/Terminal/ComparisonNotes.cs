using BlackjackCluster.Analysis.Statistics;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Reports.Pages;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps;

namespace BlackjackCluster.Cli.Terminal;

/// <summary>What follows the terminal's table of contenders: the configs that won, and the pairs.</summary>
internal static class ComparisonNotes
{
    private const int NameLetters = 22;

    /// <summary>The last line is empty.</summary>
    public static IEnumerable<string> Of(Comparison comparison)
    {
        yield return comparison.Basis;
        if (comparison.Contenders.Count > ContenderSection.MostRows)
            yield return $"These are the best {ContenderSection.MostRows} contenders. comparison.csv has them all.";
        foreach (var (contender, _) in comparison.Scored.Take(ContenderSection.MostRows))
        {
            if (contender.Choice.Length > 0)
                yield return $"  {contender.Name}: {contender.Choice}";
        }

        yield return "";
        if (comparison.Scored.Count < 2)
            yield break;
        foreach (var line in Pairs(comparison).Split('\n'))
            yield return line;
        var objective = comparison.Results.Sweep.Objective;
        yield return $"A difference is in the IQM of {objective.Title}: the first less the other, "
            + $"and {objective.WhichIsBetter}.";
        var leftOut = ContenderSection.PairsShown(comparison);
        yield return $"P(better) is the chance that a run of the first beats a run of the other. {leftOut}".TrimEnd();
        yield return "";
    }

    private static string Pairs(Comparison comparison)
    {
        var names = ShortLabels.Apart(comparison.Contenders.Select(contender => contender.Name), NameLetters);
        string[] headings = ["first", "other", "difference", "95% interval", "P(better)", "95% interval"];
        var rows = comparison
            .Pairs(ContenderSection.MostPaired)
            .Select(pair =>
                new[]
                {
                    names[pair.First.Winner.Rank - 1],
                    names[pair.Other.Winner.Rank - 1],
                    $"{pair.OfInterquartileMeans.Value:G3}",
                    Range(pair.OfInterquartileMeans.Interval, "G3"),
                    $"{pair.Probability:F2}",
                    Range(pair.ProbabilityInterval, "F2"),
                }
            );
        return PlainText.Table([headings, .. rows], textColumns: 2);
    }

    private static string Range(Interval? interval, string format) =>
        interval is var (low, high) ? $"{low.ToString(format, null)}..{high.ToString(format, null)}" : "-";
}
