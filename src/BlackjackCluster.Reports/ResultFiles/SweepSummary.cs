using BlackjackCluster.Analysis.Statistics;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Reports.ResultFiles;

/// <summary>A sweep's configs, best first, with their statistics across seeds.</summary>
internal sealed record SweepSummary(Sweep Sweep, bool IsFinished, IReadOnlyList<ConfigSummary> Configs)
{
    /// <summary>Why the configs cannot be compared, or null.</summary>
    public string? Failure { get; init; }

    /// <summary>The names of the reported numbers that are columns of summary.csv.</summary>
    public IReadOnlyList<string> Reported { get; init; } = [];

    public required OutsideFileVersions OutsideFiles { get; init; }

    /// <summary>Null while no run has a score.</summary>
    public ConfigSummary? Best => Configs[0].Scores.Count > 0 ? Configs[0] : null;

    public required Comparison Comparison { get; init; }

    /// <summary>The winners on their fresh seeds, in the file's order.</summary>
    public required IReadOnlyList<ConfigSummary> Confirmed { get; init; }

    /// <summary>The sweep that confirms the winners, if they were chosen and this sweep has no such stage.</summary>
    public ConfirmationSweep? Confirmation
    {
        get
        {
            var isChosen = Comparison.HasTuning || (Best?.Config.Command is not null && Configs.Count > 1);
            var isWanted = Sweep.Confirming is null && !Comparison.Results.IsSelection && Failure is null;
            List<Config> winners = [.. Comparison.Scored.Select(contender => contender.Winner.Config)];
            return isChosen && isWanted && winners.Count > 0
                ? ConfirmationSweep.Of(Sweep, winners, OutsideFiles)
                : null;
        }
    }

    /// <summary>Reads each run once, in the file's order, and shows it to <paramref name="onRun"/>.</summary>
    public static SweepSummary Of(SweepResults results, Action<RunResult, RunDetails?>? onRun = null)
    {
        var labels = new ConfigLabels(results.Sweep.Configs);
        var summaries = results.Configs.ToDictionary(
            config => config.Config,
            config => ConfigSummary.Of(config, labels.Of(config.Config), Read)
        );
        var samples = results
            .Searches.SelectMany(search => search.Trials)
            .DistinctBy(trial => trial.Config)
            .ToDictionary(trial => trial.Config, trial => (int?)trial.Sample);
        var best = summaries[results.BestFirst[0].Config];
        return new SweepSummary(results.Sweep, results.IsFinished, [.. results.BestFirst.Select(Ranked)])
        {
            Failure = results.Failure,
            OutsideFiles = results.OutsideFiles,
            Comparison = new Comparison(results),
            Confirmed =
            [
                .. (results.Confirming?.Configs ?? []).Select(winner =>
                    ConfigSummary.Of(winner, labels.OfContender(winner.Config), Read)
                ),
            ],
        };

        RunDetails? Read(RunResult run)
        {
            var details = results.Details(run);
            onRun?.Invoke(run, details);
            return details;
        }

        ConfigSummary Ranked(ConfigResult config, int place)
        {
            var own = summaries[config.Config];
            var isComparable = place > 0 && best.Scores.Count > 0 && own.Merits.Length > 0;
            return own with
            {
                Rank = place + 1,
                Sample = samples.GetValueOrDefault(config.Config),
                ProbabilityBestBeats = isComparable ? Improvement.Probability(best.Merits, own.Merits) : null,
            };
        }
    }
}
