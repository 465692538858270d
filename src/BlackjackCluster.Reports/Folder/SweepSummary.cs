using BlackjackCluster.Analysis;
using BlackjackCluster.Sweeps;

namespace BlackjackCluster.Reports;

/// <summary>A sweep's configs, best first, with their statistics across seeds.</summary>
internal sealed record SweepSummary(Sweep Sweep, bool IsFinished, IReadOnlyList<ConfigSummary> Configs)
{
    /// <summary>The metric whose interquartile mean ranks configs.</summary>
    public Metric RankedBy => Sweep.RankBy == RankBy.Ev ? Metric.Ev : Metric.EvGreedy;

    /// <summary>Null while no run has a score.</summary>
    public ConfigSummary? Best => Configs[0].Scores.Count > 0 ? Configs[0] : null;

    /// <summary>Reads each run from the store once, in the file's order, and shows it to <paramref name="onRun"/>.</summary>
    public static SweepSummary Of(SweepResults results, Action<RunResult, RunDetails?>? onRun = null)
    {
        var labels = new ConfigLabels(results.Sweep.Configs);
        var summaries = results.Configs.ToDictionary(
            config => config.Config,
            config => ConfigSummary.Of(config, labels.Of(config.Config), run =>
                {
                    var details = results.Details(run);
                    onRun?.Invoke(run, details);
                    return details;
                })
        );
        var best = summaries[results.BestFirst[0].Config];
        return new SweepSummary(
            results.Sweep,
            results.IsFinished,
            [
                .. results.BestFirst.Select(
                    (config, place) =>
                    {
                        var own = summaries[config.Config];
                        var comparable = place > 0 && best.Scores.Count > 0 && own.Merits.Length > 0;
                        return own with
                        {
                            Rank = place + 1,
                            ProbabilityBestBeats = comparable ? Improvement.Probability(best.Merits, own.Merits) : null,
                        };
                    }
                ),
            ]
        );
    }
}
