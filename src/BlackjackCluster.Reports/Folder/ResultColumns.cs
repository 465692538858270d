using BlackjackCluster.Analysis;
using BlackjackCluster.Learning;
using BlackjackCluster.Sweeps;

namespace BlackjackCluster.Reports;

/// <summary>A column of a table. Its value is text, a number, or null for an empty cell.</summary>
internal sealed record Column<TRow>(string Name, Func<TRow, object?> Of);

internal sealed record DetailedRun(RunResult Run, RunDetails? Details);

/// <summary>What the CSV files hold. Users script against these names and this order.</summary>
internal static class ResultColumns
{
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

    public static IReadOnlyList<Column<(RunResult Run, CurvePoint Point)>> Curves { get; } =
    [
        new("config", line => line.Run.Config.Id),
        new("method", line => line.Run.Config.Method.Name),
        new("seed", line => line.Run.Seed),
        new("hands", line => line.Point.Hands),
        .. Metric.All.Select(metric => new Column<(RunResult Run, CurvePoint Point)>(metric.Name, line =>
            metric.Of(line.Point.Score)
        )),
    ];

    public static IReadOnlyList<Column<DetailedRun>> Runs(Sweep sweep) =>
        [
            .. Identity<DetailedRun>(line => line.Run.Config),
            new("seed", line => line.Run.Seed),
            new("status", line => line.Run.Status.Name()),
            new("hands", line => line.Details?.Hands ?? 0),
            .. Metric.All.Select(metric => new Column<DetailedRun>(metric.Name, line =>
                line.Details?.Score is { } score ? metric.Of(score) : null
            )),
            new("hands_to_95", line => line.Details?.Score is null ? null : line.Details.HandsTo(0.95)),
            new("hands_to_99", line => line.Details?.Score is null ? null : line.Details.HandsTo(0.99)),
            new("policy_sha256", line => line.Details?.PolicySha256),
            .. Parameters<DetailedRun>(sweep, line => line.Run.Config),
        ];

    public static IReadOnlyList<Column<ConfigSummary>> Summary(Sweep sweep) =>
        [
            .. Identity<ConfigSummary>(line => line.Config),
            new("rank", line => line.Rank),
            new("label", line => line.Label),
            new("runs", line => line.Result.Runs.Count),
            .. ((RunStatus[])[RunStatus.Finished, RunStatus.Pruned, RunStatus.Failed, RunStatus.Unfinished]).Select(
                status => new Column<ConfigSummary>(status.Name(), line => line.Count(status))
            ),
            new("hands", line => line.Hands),
            new("p_best_beats", line => line.ProbabilityBestBeats),
            .. Metric.All.SelectMany(StatisticsOf),
            .. Parameters<ConfigSummary>(sweep, line => line.Config),
        ];

    public static string Name(this RunStatus status) => status.ToString().ToLowerInvariant();

    private static IEnumerable<Column<ConfigSummary>> StatisticsOf(Metric metric) =>
        metric.Name == "ev_oracle"
            ? [new(metric.Name, line => Oracle.For(line.Config.Rules).Ev)]
            : Statistics.Select(statistic => new Column<ConfigSummary>($"{metric.Name}_{statistic.Suffix}", line =>
                line[metric] is { } estimate ? statistic.Of(estimate) : null
            ));

    private static Column<TRow>[] Identity<TRow>(Func<TRow, Config> configOf) =>
        [
            new("config", line => configOf(line).Id),
            new("method", line => configOf(line).Method.Name),
            new("rules", line => configOf(line).Rules.ToString()),
        ];

    /// <summary>Those of the sweep's methods. Methods that share a parameter's name share its column.</summary>
    private static IEnumerable<Column<TRow>> Parameters<TRow>(Sweep sweep, Func<TRow, Config> configOf) =>
        Methods
            .All.IntersectBy(sweep.Configs.Select(config => config.Method.Name), method => method.Name)
            .SelectMany(method => method.Parameters)
            .Where(parameter => !parameter.OnlyCutsWork)
            .Select(parameter => parameter.Name)
            .Distinct()
            .Select(name => new Column<TRow>(name, line => ValueOf(configOf(line), name)));

    private static object? ValueOf(Config config, string name) =>
        config.Method.Parameters.FirstOrDefault(parameter => parameter.Name == name) switch
        {
            null => null,
            { Kind: ParameterKind.Choice } choice => choice.Format(config.Settings[choice]),
            var number => config.Settings[number],
        };
}
