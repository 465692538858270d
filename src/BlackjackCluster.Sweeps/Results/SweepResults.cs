using BlackjackCluster.Analysis;
using BlackjackCluster.Game;

namespace BlackjackCluster.Sweeps;

/// <summary>A sweep's results for exactly its current file, finished or not. Curves and policies stay in the store until asked for.</summary>
internal sealed class SweepResults
{
    /// <summary>A results folder has this many policies, unless all are asked for.</summary>
    public const int MostPolicies = 100;

    private readonly IStoredRuns stored;

    public SweepResults(Sweep sweep, IStoredRuns stored)
    {
        (Sweep, this.stored) = (sweep, stored);
        var ledger = new SweepLedger(sweep, stored.Rows());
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
                )),
            ],
            Convert.ToHexStringLower(record.PolicySha256.Span),
            record.ComputeSeconds,
            record.Failure.Length == 0 ? null : record.Failure
        );
    }

    /// <summary>Reads the store. Null for a run that has failed or not begun.</summary>
    public Policy? Policy(RunResult run) =>
        run.Gap is not null && stored.Checkpoint(run.Config.Id, run.Seed, run.Target) is { } checkpoint
            ? new Run(RunSpec.Of(run.Config, run.Seed), checkpoint).Optimizer.CurrentPolicy()
            : null;
}
