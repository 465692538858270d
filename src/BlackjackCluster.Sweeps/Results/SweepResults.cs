using System.Security.Cryptography;
using BlackjackCluster.Analysis.Statistics;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Searching;
using Google.Protobuf;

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
        var ledger = new SweepLedger(sweep, stored.Rows(sweep.Measure), proposals, proposesHere: true);
        sweep = ledger.Sweep;
        Sweep = sweep;
        Searches = ledger.SearchResults();
        Configs =
        [
            .. sweep
                .Configs.Select(
                    (config, number) =>
                        new ConfigResult(config, ledger.StandingOf(number), [.. ledger.RunsOf(number).Select(ResultOf)])
                )
                .Select(CountingRepeatsOnce),
        ];
        BestFirst =
        [
            .. Configs
                .OrderBy(config => config.Standing.Order)
                .ThenBy(config => config.Config.Id, StringComparer.Ordinal),
        ];
        Failure = ledger.Failure;
        OutsideFiles = ledger.OutsideFiles;
        IsFinished = ledger.IsFinished && Failure is null;

        RunResult ResultOf(int run) =>
            new(
                sweep.ConfigOf(run),
                sweep.SeedOf(run),
                ledger.StatusOf(run),
                ledger.Target(run),
                ledger.AtTarget(run),
                ledger.Current(run) is { IsScored: true } row ? ledger.Loss(run, row) : null
            )
            {
                ReadLimit = ledger.ReadLimit(run),
            };
    }

    public Sweep Sweep { get; }

    public bool IsFinished { get; }

    /// <summary>Why the configs cannot be compared, or null.</summary>
    public string? Failure { get; }

    /// <summary>What the runs read beside the shipped files.</summary>
    public OutsideFileVersions OutsideFiles { get; }

    /// <summary>Empty under random search.</summary>
    public IReadOnlyList<SearchResult> Searches { get; }

    /// <summary>In the file's order.</summary>
    public IReadOnlyList<ConfigResult> Configs { get; }

    /// <summary>In the order of <see cref="Standing"/>.</summary>
    public IReadOnlyList<ConfigResult> BestFirst { get; }

    public IEnumerable<RunResult> Runs => Configs.SelectMany(config => config.Runs);

    /// <summary>Reads the store. Null for a run that has not begun.</summary>
    public RunDetails? Details(RunResult run) =>
        stored.Record(run.Config.Id, run.Seed, run.ReadLimit) is { } record ? RunDetails.Of(Sweep, run, record) : null;

    /// <summary>Reads the store. Null for a run that has failed or not begun.</summary>
    public Checkpoint? Checkpoint(RunResult run) =>
        run.Loss is null ? null : stored.Checkpoint(run.Config.Id, run.Seed, run.ReadLimit);

    /// <summary>Reads the store: a zip file of what a command's run wrote into its folder, or null.</summary>
    public Stream? OutputFiles(RunResult run) =>
        stored.Record(run.Config.Id, run.Seed, run.ReadLimit)?.OutputFiles is { } files
            ? stored.OpenAttachment(run.Config.Id, run.Seed, files)
                ?? throw new InvalidDataException("The store does not hold them.")
            : null;

    /// <summary>Reads the store: the files that the sweep's commands shipped.</summary>
    public IEnumerable<byte[]> Bundles() =>
        Sweep.Commands.Select(command => command.Digest).Distinct().Select(stored.Bundle).OfType<byte[]>();

    /// <summary>Marks the runs that repeat a lower seed's curve, and ranks the config without them.</summary>
    private ConfigResult CountingRepeatsOnce(ConfigResult config)
    {
        // Equal curves end in equal losses, so most runs need not be read.
        var repeats = config
            .Samples.GroupBy(run => (run.Loss, run.AtTarget))
            .Where(alike => alike.Count() > 1)
            .SelectMany(alike => alike.Except(alike.DistinctBy(CurveDigest)))
            .Select(run => run.Seed)
            .ToHashSet();
        if (repeats.Count == 0)
            return config;
        config = config with
        {
            Runs = [.. config.Runs.Select(run => run with { IsRepeat = repeats.Contains(run.Seed) })],
        };
        var ranked = config.Samples.Where(run => run.AtTarget || config.Standing.Provisional);
        var loss = Averages.InterquartileMean(ranked.Select(run => run.Loss!.Value).ToArray());
        return config with { Standing = config.Standing with { Loss = loss } };
    }

    private string CurveDigest(RunResult run)
    {
        var curve = new RunRecord { Curve = { stored.Record(run.Config.Id, run.Seed, run.ReadLimit)!.Curve } };
        return Convert.ToHexString(SHA256.HashData(curve.ToByteArray()));
    }
}
