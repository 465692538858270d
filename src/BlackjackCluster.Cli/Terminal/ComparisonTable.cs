using System.Text.Json.Nodes;
using BlackjackCluster.Analysis;
using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Analysis.Statistics;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Reports.Pages;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps.Planning;

namespace BlackjackCluster.Cli.Terminal;

/// <summary>A sweep's configs side by side, best first.</summary>
internal static class ComparisonTable
{
    private const int MostConfigs = 20,
        MostNotes = 5,
        LinesPerRow = 2,
        LeastWidth = 80,
        PipedWidth = 132;

    public static void Print(SweepSummary summary)
    {
        var shown = summary.Configs.Take(MostConfigs).ToList();
        var width = Console.IsOutputRedirected ? PipedWidth : Math.Max(LeastWidth, Console.WindowWidth);
        Console.WriteLine(
            $"{summary.Sweep.Name}{(summary.Failure is not null ? " (failed)" : summary.IsFinished ? "" : " (unfinished)")}, ranked by the interquartile mean "
                + $"(IQM) of exact {summary.RankedBy.Name}\n"
        );
        foreach (var line in Labelled(shown, summary.RankedBy, width).Append("").Concat(Notes(summary, shown)))
            Console.WriteLine(Output.Plain(line));
    }

    /// <summary>Every row of summary.csv, under the same names.</summary>
    public static JsonArray Json(SweepSummary summary)
    {
        var columns = ResultColumns.Summary(summary.Sweep);
        return
        [
            .. summary.Configs.Select(config => new JsonObject(
                columns.Select(column => KeyValuePair.Create(column.Name, Value(column.Of(config))))
            )),
        ];

        static JsonNode? Value(object? value) =>
            value switch
            {
                null => null,
                string text => text,
                double number => Output.Number(number),
                _ => Convert.ToInt64(value, null),
            };
    }

    private static string[] Cells(ConfigSummary config, Metric ranked, Metric other)
    {
        var main = config[ranked];
        var runs = config.Result.Runs.Count;
        var state =
            config.Failures.Count > 0 ? "\nfailed"
            : config.Count(RunStatus.Pruned) > 0 ? "\npruned"
            : config.Repeats > 0 ? "\nequal"
            : "";
        return
        [
            config.Failures.Count > 0 ? $"{config.Failures.Count}/{runs}{state}"
            : config.Scores.Count == runs ? $"{runs}{state}"
            : $"{config.Scores.Count}/{runs}{state}",
            PlainText.Count(config.Hands) + (config.Result.Standing.OverBudget ? "\nover" : ""),
            WithInterval(main?.Mean, main?.MeanInterval),
            WithInterval(main?.InterquartileMean, main?.InterquartileInterval),
            WithDeviation(config[other], "F5"),
            WithDeviation(config[Metric.Amr], "F3"),
            $"{config.ProbabilityBestBeats:F2}",
        ];
    }

    private static string WithInterval(double? value, Interval? interval) =>
        value is null ? "-" : $"{value:F5}{(interval is var (low, high) ? $"\n{low:F5}..{high:F5}" : "")}";

    private static string WithDeviation(Estimate? estimate, string format) =>
        estimate is null
            ? "-"
            : $"{estimate.Mean.ToString(format, null)}\n{estimate.StandardDeviation?.ToString(format, null)}".TrimEnd();

    /// <summary>
    /// Labels stand beside their figures where there is room, and else above them. None is ever broken up.
    /// </summary>
    private static IEnumerable<string> Labelled(List<ConfigSummary> shown, Metric ranked, int width)
    {
        var figures = Figures(shown, ranked);
        var room = width - figures.Max(line => line.Length);
        var needed = shown.Max(config => config.Label.Length) + 1;
        var indent = needed <= room ? Math.Max(needed, "config ".Length) : 2;
        foreach (
            var (label, lines) in shown.Select(config => config.Label).Prepend("config").Zip(figures.Chunk(LinesPerRow))
        )
        {
            if (label.Length >= indent)
                yield return label;
            yield return (label.Length >= indent ? "" : label).PadRight(indent) + lines[0];
            if (lines is [_, { Length: > 0 } second])
                yield return new string(' ', indent) + second;
        }
    }

    private static string[] Figures(List<ConfigSummary> shown, Metric ranked)
    {
        var other = ranked == Metric.Ev ? Metric.EvGreedy : Metric.Ev;
        string[] headings =
        [
            "runs",
            "hands",
            $"{ranked.Name} mean\n95% interval",
            $"{ranked.Name} IQM\n95% interval",
            $"{other.Name}\nsd",
            "amr\nsd",
            "P(best\nwins)",
        ];
        var lines =
            from row in shown.Select(config => Cells(config, ranked, other)).Prepend(headings)
            from line in Enumerable.Range(0, LinesPerRow)
            select Array.ConvertAll(row, cell => cell.Split('\n').ElementAtOrDefault(line) ?? "");
        return PlainText.Table([.. lines], textColumns: 0).Split('\n');
    }

    private static IEnumerable<string> Notes(SweepSummary summary, List<ConfigSummary> shown)
    {
        if (summary.Configs.Count > shown.Count)
            yield return $"These are the best {shown.Count} of {summary.Configs.Count:N0} configs. "
                + "summary.csv has them all.";
        if (shown.Any(config => config.Count(RunStatus.Pruned) > 0))
            yield return "A pruned config played fewer hands, and ranks after those that finished.";
        foreach (var note in RankingNotes.Of(summary.Configs))
            yield return note;
        var rulesShown = shown.Select(config => config.Config.Rules).Distinct().ToList();
        if (rulesShown.Count > 1)
            yield return "Across rule sets, configs are compared by their gap to the oracle.";
        foreach (var oracle in rulesShown.Select(Oracle.For))
            yield return $"{oracle.Cells.Rules}: the oracle's EV is {oracle.Ev:F6}, and chance gives an amr of "
                + $"{oracle.ChanceOfAll:F3}.";

        yield return "amr is the share of cells whose greedy action is the oracle's.";
        if (summary.Sweep.Seeds.Count < 4)
            yield return "With fewer than 4 seeds, one lucky seed can decide the order. Try --seeds 1..10.";

        // The lines before a cause's last are a traceback, which was shown when the run failed.
        var failures = FailureGroup.Of(summary);
        foreach (var alike in failures.Take(MostNotes))
            yield return $"Failed: {alike.Runs}. {alike.Cause.TrimEnd().Split('\n')[^1]}";
        if (failures.Count > MostNotes)
            yield return FailureGroup.Rest(failures.Skip(MostNotes));
    }
}
