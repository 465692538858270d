using System.Text.Json.Nodes;
using BlackjackCluster.Analysis.Statistics;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Reports.Pages;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Problems;

namespace BlackjackCluster.Cli.Terminal;

/// <summary>A sweep's contenders and configs side by side, best first.</summary>
internal static class ComparisonTable
{
    private const int MostConfigs = 20,
        MostNotes = 5,
        LinesPerRow = 2,
        LeastWidth = 80,
        PipedWidth = 132;

    public static void Print(SweepSummary summary)
    {
        var width = Console.IsOutputRedirected ? PipedWidth : Math.Max(LeastWidth, Console.WindowWidth);
        var (name, objective) = (summary.Sweep.Name, summary.Sweep.Objective);
        var state =
            summary.Failure is not null ? " (failed)"
            : summary.IsFinished ? ""
            : " (unfinished)";
        var rankedBy = objective.RankBy is null
            ? $"{objective.Title}; {objective.WhichIsBetter}"
            : $"{(summary.Sweep.Problem is InfiniteShoe ? "exact" : "estimated")} {objective.RankBy}";
        Console.WriteLine(Output.Plain($"{name}{state}, ranked by the interquartile mean (IQM) of {rankedBy}"));
        Console.WriteLine();
        foreach (var line in Lines(summary, width))
            Console.WriteLine(Output.Plain(line));
    }

    /// <summary>The rows of a CSV file, under the same names.</summary>
    public static JsonArray Json<TRow>(IReadOnlyList<Column<TRow>> columns, IEnumerable<TRow> rows)
    {
        return
        [
            .. rows.Select(row => new JsonObject(
                columns.Select(column => KeyValuePair.Create(column.Name, Value(column.Of(row))))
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

    private static IEnumerable<string> Lines(SweepSummary summary, int width)
    {
        var (comparison, sweep) = (summary.Comparison, summary.Sweep);
        List<string> lines = [];
        List<ConfigSummary> shown = [];
        if (comparison.Leads)
        {
            var contenders = comparison.Contenders.Take(ContenderSection.MostRows).ToList();
            shown = contenders.ConvertAll(contender => contender.Winner);
            string[] tuning =
            [
                $"trials\n{sweep.Problem.Unit}",
                .. contenders.Select(row => $"{row.Contender.Trials:N0}\n{PlainText.Count(row.Contender.TuningHands)}"),
            ];
            lines.AddRange([.. Labelled("contender", shown, Figures(shown, sweep, tuning), width), ""]);
            lines.AddRange(ComparisonNotes.Of(comparison));
        }

        // Once winners are confirmed, the search's figures would only invite a second, flattered ranking.
        if (
            !comparison.Leads
            || (
                comparison.HasTuning
                && !comparison.Contenders[0].Contender.IsConfirmed
                && !comparison.Results.IsSelection
            )
        )
        {
            shown = [.. summary.Configs.Take(MostConfigs)];
            string[] chances = ["P(best\nwins)", .. shown.Select(config => $"{config.ProbabilityBestBeats:F2}")];
            lines.AddRange([.. Labelled("config", shown, Figures(shown, sweep, chances), width), ""]);
            if (summary.Configs.Count > shown.Count)
                lines.Add(
                    $"These are the best {shown.Count} of {summary.Configs.Count:N0} configs. summary.csv has them all."
                );
        }

        return lines.Concat(Notes(summary, shown));
    }

    private static string[] Cells(ConfigSummary config, Objective objective, IReadOnlyList<ShownMetric> others)
    {
        // Under 'rank-by' the table has the metric that it names, though configs rank by their gap in it.
        var (main, format) = objective.RankBy is { } ranked ? (config[ranked], "F5") : (config.Objective, "G5");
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
            WithInterval(main?.Mean, main?.MeanInterval, format),
            WithInterval(main?.InterquartileMean, main?.InterquartileInterval, format),
            .. others.Select(other => WithDeviation(config[other.Name], other.Format)),
        ];
    }

    private static string WithInterval(double? value, Interval? interval, string format)
    {
        var range = interval is var (low, high) ? $"\n{low.ToString(format, null)}..{high.ToString(format, null)}" : "";
        return value is null ? "-" : value.Value.ToString(format, null) + range;
    }

    private static string WithDeviation(Estimate? estimate, string format) =>
        estimate is null
            ? "-"
            : $"{estimate.Mean.ToString(format, null)}\n{estimate.StandardDeviation?.ToString(format, null)}".TrimEnd();

    /// <summary>
    /// Labels stand beside their figures where there is room, and else above them. None is ever broken up.
    /// </summary>
    private static IEnumerable<string> Labelled(string heading, List<ConfigSummary> shown, string[] figures, int width)
    {
        var room = width - figures.Max(line => line.Length);
        var needed = shown.Max(config => config.Label.Length) + 1;
        var indent = needed <= room ? Math.Max(needed, heading.Length + 1) : 2;
        foreach (
            var (label, lines) in shown.Select(config => config.Label).Prepend(heading).Zip(figures.Chunk(LinesPerRow))
        )
        {
            if (label.Length >= indent)
                yield return label;
            yield return (label.Length >= indent ? "" : label).PadRight(indent) + lines[0];
            if (lines is [_, { Length: > 0 } second])
                yield return new string(' ', indent) + second;
        }
    }

    /// <summary><paramref name="lastColumn"/> begins with its heading.</summary>
    private static string[] Figures(List<ConfigSummary> shown, Sweep sweep, string[] lastColumn)
    {
        var others = ProblemSections.Of(sweep).TerminalColumns;
        var ranked = sweep.Objective.RankBy is { } metric ? $"{metric} " : "";
        string[] headings =
        [
            "runs",
            sweep.Problem.Unit,
            $"{ranked}mean\n95% interval",
            $"{ranked}IQM\n95% interval",
            .. others.Select(other => $"{other.Name}\nsd"),
        ];
        var lines =
            from row in shown
                .Select(config => Cells(config, sweep.Objective, others))
                .Prepend(headings)
                .Zip(lastColumn, (cells, last) => cells.Append(last).ToArray())
            from line in Enumerable.Range(0, LinesPerRow)
            select Array.ConvertAll(row, cell => cell.Split('\n').ElementAtOrDefault(line) ?? "");
        return PlainText.Table([.. lines], textColumns: 0).Split('\n');
    }

    private static IEnumerable<string> Notes(SweepSummary summary, List<ConfigSummary> shown)
    {
        if (shown.Any(config => config.Count(RunStatus.Pruned) > 0))
            yield return $"A pruned config played fewer {summary.Sweep.Problem.Unit}, and ranks after those that finished.";
        foreach (var note in RankingNotes.Of(summary.Confirmed.Count > 0 ? shown : summary.Configs))
            yield return note;
        foreach (var note in ProblemSections.Of(summary.Sweep).TerminalNotes(shown))
            yield return note;
        if (summary.Sweep is { Seeds.Count: < 4, Confirming: null })
            yield return "With fewer than 4 seeds, one lucky seed can decide the order. Try --seeds 1..10.";

        // The lines before a cause's last are a traceback, which was shown when the run failed.
        var failures = FailureGroup.Of(summary);
        foreach (var alike in failures.Take(MostNotes))
            yield return $"Failed: {alike.Runs}. {alike.Cause.TrimEnd().Split('\n')[^1]}";
        if (failures.Count > MostNotes)
            yield return FailureGroup.Rest(failures.Skip(MostNotes));
    }
}
