using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Sweeps.Learners;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Searching;

namespace BlackjackCluster.Sweeps.Results;

/// <summary>
/// A sweep's results for exactly its current file, finished or not. Curves and policies stay in the store until asked
/// for.
/// </summary>
internal sealed class SweepResults
{
    /// <summary>A results folder has this many policies, unless all are asked for.</summary>
    public const int MostPolicies = 100;

    private readonly IStoredRuns stored;

    public SweepResults(Sweep sweep, IStoredRuns stored)
    {
        this.stored = stored;
        var proposals = sweep.Searches.Count > 0 ? stored.Proposals() : [];
        var ledger = new SweepLedger(sweep, stored.Rows(), proposals, proposesHere: true);
        sweep = ledger.Sweep;
        Sweep = sweep;
        Searches = ledger.SearchResults();
        Configs =
        [
            .. sweep.Configs.Select(
                (config, number) =>
                    new ConfigResult(config, ledger.StandingOf(number), [.. ledger.RunsOf(number).Select(ResultOf)])
            ),
        ];
        BestFirst = [.. ledger.BestFirst().Select(number => Configs[number])];
        IsFinished = ledger.IsFinished;

        RunResult ResultOf(int run) =>
            new(
                sweep.ConfigOf(run),
                sweep.SeedOf(run),
                ledger.StatusOf(run),
                ledger.Target(run),
                ledger.AtTarget(run),
                ledger.Current(run) is { Failed: false } row ? ledger.Gap(run, row) : null
            );
    }

    public Sweep Sweep { get; }

    public bool IsFinished { get; }

    /// <summary>Empty under random search.</summary>
    public IReadOnlyList<SearchResult> Searches { get; }

    /// <summary>In the file's order.</summary>
    public IReadOnlyList<ConfigResult> Configs { get; }

    /// <summary>In the order of <see cref="Standing"/>.</summary>
    public IReadOnlyList<ConfigResult> BestFirst { get; }

    public IEnumerable<RunResult> Runs => Configs.SelectMany(config => config.Runs);

    /// <summary>Reads the store. Null for a run that has not begun.</summary>
    public RunDetails? Details(RunResult run)
    {
        if (stored.Record(run.Config.Id, run.Seed, run.Target) is not { } record)
            return null;
        var oracle = Oracle.For(run.Config.Rules);
        return new RunDetails(
            [
                .. record.Curve.Select(point => new CurvePoint(
                    point.Generations * run.Config.HandsPerGeneration,
                    point.Score(oracle)
                )
                {
                    Metrics = point.Metrics,
                }),
            ],
            Convert.ToHexStringLower(record.PolicySha256.Span),
            record.ComputeSeconds,
            record.HasFailed ? record.Failure : null
        )
        {
            Log = record.Log,
        };
    }

    /// <summary>Reads the store. Null for a run that has failed or not begun.</summary>
    public Policy? Policy(RunResult run)
    {
        if (Checkpoint(run) is not { } checkpoint)
            return null;
        return run.Config.Command is null
            ? OptimizerRunner.PolicyOf(RunSpec.Of(run.Config, run.Seed), checkpoint)
            : CommandRunner.PolicyOf(run.Config.Rules, checkpoint);
    }

    /// <summary>Reads the store. Null for a run that has failed or not begun.</summary>
    public Checkpoint? Checkpoint(RunResult run) =>
        run.Gap is null ? null : stored.Checkpoint(run.Config.Id, run.Seed, run.Target);
}
