using BlackjackCluster.Analysis.Statistics;
using BlackjackCluster.Learning.Parameters;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Reports.ResultFiles;

/// <summary>A column of a table. Its value is text, a number, or null for an empty cell.</summary>
internal sealed record Column<TRow>(string Name, Func<TRow, object?> Of);

internal sealed record DetailedRun(RunResult Run, RunDetails? Details);

internal sealed record RunPoint(RunResult Run, CurvePoint Point);

/// <summary>What the CSV files hold. Users script against these names and this order.</summary>
internal static class ResultColumns
{
    /// <summary>From here on a double may not hold a whole number's every digit.</summary>
    private const double LeastRoundedWhole = 1L << 53;

    private static readonly RunStatus[] Statuses =
    [
        RunStatus.Finished,
        RunStatus.Pruned,
        RunStatus.Failed,
        RunStatus.Unfinished,
    ];

    private static readonly Column<DetailedRun>[] ObjectiveOfRun =
    [
        new("objective", line => line.Details?.Score?.Objective),
    ];

    private static readonly Column<ConfigSummary>[] Sample = [new("sample", line => line.Sample)];

    private static readonly (string Suffix, Func<Estimate, double?> Of)[] Statistics =
    [
        ("mean", estimate => estimate.Mean),
        ("sd", estimate => estimate.StandardDeviation),
        ("mean_low", estimate => estimate.MeanInterval?.Low),
        ("mean_high", estimate => estimate.MeanInterval?.High),
        ("iqm", estimate => estimate.InterquartileMean),
        ("iqm_low", estimate => estimate.InterquartileInterval?.Low),
        ("iqm_high", estimate => estimate.InterquartileInterval?.High),
    ];

    public static IReadOnlyList<Column<DetailedRun>> Timings { get; } =
    [
        new("config", line => line.Run.Config.Id),
        new("seed", line => line.Run.Seed),
        new("compute_seconds", line => line.Details?.ComputeSeconds),
    ];

    public static IReadOnlyList<Column<DetailedRun>> Failures { get; } =
    [
        new("config", line => line.Run.Config.Id),
        new("method", line => line.Run.Config.Method.Name),
        new("seed", line => line.Run.Seed),
        new("cause", line => InertText(line.Details?.Failure ?? "")),
    ];

    public static IReadOnlyList<Column<RunPoint>> Curves(Problem problem) =>
        [
            new("config", line => line.Run.Config.Id),
            new("method", line => line.Run.Config.Method.Name),
            new("seed", line => line.Run.Seed),
            new(problem.Unit, line => line.Point.Hands),
            .. problem.Metrics.Select(metric => new Column<RunPoint>(metric, line => line.Point.Grade[metric])),
        ];

    /// <summary><paramref name="reported"/> names the numbers of users' learners that get columns.</summary>
    public static IReadOnlyList<Column<DetailedRun>> Runs(Sweep sweep, IEnumerable<string> reported) =>
        [
            .. Runs(sweep),
            .. Headings(sweep, reported)
                .Select(number => new Column<DetailedRun>(number.Heading, line =>
                    line.Details?.Score?.Reported[number.Name]
                )),
        ];

    public static IReadOnlyList<Column<ConfigSummary>> Summary(SweepSummary summary) =>
        [
            .. Summary(summary.Sweep),
            .. Headings(summary.Sweep, summary.Reported)
                .SelectMany(number =>
                    StatisticsOf(number.Heading, line => line.EstimateOf(score => score.Reported[number.Name]))
                ),
        ];

    private static List<(string Name, string Heading)> Headings(Sweep sweep, IEnumerable<string> reported) =>
        ColumnNames.OfReported(
            reported,
            [.. Runs(sweep).Select(column => column.Name), .. Summary(sweep).Select(column => column.Name)],
            [.. Statistics.Select(statistic => statistic.Suffix)]
        );

    private static List<Column<DetailedRun>> Runs(Sweep sweep) =>
        ColumnNames.Joined(
            [
                .. Identity<DetailedRun>(line => line.Run.Config),
                new("seed", line => line.Run.Seed),
                new("status", line => line.Run.Status.Name()),
                new(sweep.Problem.Unit, line => line.Details?.Hands ?? 0),
                .. sweep.Objective.RankBy is null ? ObjectiveOfRun : [],
                .. sweep.Problem.Metrics.Select(metric => new Column<DetailedRun>(metric, line =>
                    line.Details?.Score?.Grade[metric]
                )),
                .. ProblemFiles.Of(sweep.Problem).RunColumns,
                new("stage", line => line.Run.Stage),
            ],
            Parameters<DetailedRun>(sweep, line => line.Run.Config)
        );

    private static List<Column<ConfigSummary>> Summary(Sweep sweep) =>
        ColumnNames.Joined(
            [
                .. Identity<ConfigSummary>(line => line.Config),
                new("rank", line => line.Rank),
                new("label", line => InertText(line.Label)),
                new("runs", line => line.Result.Runs.Count),
                .. Statuses.Select(status => new Column<ConfigSummary>(status.Name(), line => line.Count(status))),
                new("repeated_seeds", line => line.Repeats),
                new(sweep.Problem.Unit, line => line.Hands),
                new("over_budget", line => line.Result.Standing.OverBudget ? 1 : 0),
                new("p_best_beats", line => line.ProbabilityBestBeats),
                .. sweep.Objective.RankBy is null ? StatisticsOf("objective", line => line.Objective) : [],
                .. sweep.Problem.Metrics.SelectMany(metric => StatisticsOf(sweep.Problem, metric)),
                .. sweep.Searches.Count > 0 ? Sample : [],
            ],
            Parameters<ConfigSummary>(sweep, line => line.Config)
        );

    public static bool IsLikeFormula(string text) => text.TrimStart() is ['=' or '+' or '-' or '@', ..];

    public static string Name(this RunStatus status) => status.ToString().ToLowerInvariant();

    private static IEnumerable<Column<ConfigSummary>> StatisticsOf(Problem problem, string metric) =>
        ProblemFiles.Of(problem).IsConstant(metric)
            ? [new(metric, line => line.Config.Problem.ValueOf(metric, source: 0))]
            : StatisticsOf(metric, line => line[metric]);

    /// <summary>The columns of one row are filled in turn, so they share the estimate of the last row asked for.</summary>
    private static IEnumerable<Column<ConfigSummary>> StatisticsOf(string name, Func<ConfigSummary, Estimate?> of)
    {
        (ConfigSummary? Line, Estimate? Estimate) last = default;
        return Statistics.Select(statistic => new Column<ConfigSummary>($"{name}_{statistic.Suffix}", line =>
        {
            if (!ReferenceEquals(line, last.Line))
                last = (line, of(line));
            return last.Estimate is { } estimate ? statistic.Of(estimate) : null;
        }));
    }

    private static Column<TRow>[] Identity<TRow>(Func<TRow, Config> configOf) =>
        [
            new("config", line => configOf(line).Id),
            new("method", line => configOf(line).Method.Name),
            new("rules", line => configOf(line).Problem.Id),
        ];

    /// <summary>Those of the built-in methods, then of commands. Methods that share a name share its column.</summary>
    private static IEnumerable<Column<TRow>> Parameters<TRow>(Sweep sweep, Func<TRow, Config> configOf)
    {
        var used = sweep.Configs.Select(config => config.Method).Distinct().ToList();
        return sweep
            .Problem.Methods.Intersect(used)
            .Union(used)
            .SelectMany(method => method.Parameters)
            .Where(parameter => !parameter.OnlyCutsWork)
            .Select(parameter => parameter.Name)
            .Distinct()
            .Select(name => new Column<TRow>(name, line => CellOf(configOf(line).Settings.Find(name))));
    }

    private static object? CellOf(ParameterValue? value) =>
        value?.Kind switch
        {
            null => null,
            ValueKind.Text => InertText(value.Text),
            ValueKind.Json => value.Text,
            ValueKind.Whole when Math.Abs(value.Number) >= LeastRoundedWhole => value.Text,
            _ => value.Number,
        };

    /// <summary>Users' text with no control characters but line ends, and an apostrophe before a formula.</summary>
    public static string InertText(string text)
    {
        var plain = string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter));
        return IsLikeFormula(plain) ? $"'{plain}" : plain;
    }
}
