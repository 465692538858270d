using System.Security.Cryptography;
using BlackjackCluster.Analysis.Statistics;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Searching;
using BlackjackCluster.Sweeps.Shipping;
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
        Configs = ResultsOf(0, sweep.Configs.Count);
        BestFirst = Ranked(Configs);
        if (sweep.Confirming is { Configs.Count: > 0 } stage)
            Confirming = new SweepResults(stage, ResultsOf(sweep.Configs.Count, stage.Configs.Count), stored);
        Failure = ledger.Failure;
        OutsideFiles = ledger.OutsideFiles;
        IsFinished = ledger.IsFinished && Failure is null;

        List<ConfigResult> ResultsOf(int first, int count) =>
            [
                .. from number in Enumerable.Range(first, count)
                let runs = ledger.Sweep.RunsOf(number).Select(ResultOf).ToList()
                select CountingRepeatsOnce(
                    new ConfigResult(ledger.Sweep.ConfigAt(number), ledger.Runs.StandingOf(number), runs)
                ),
            ];

        RunResult ResultOf(int run) =>
            new(
                sweep.ConfigOf(run),
                sweep.SeedOf(run),
                ledger.Runs.StatusOf(run),
                ledger.Runs.Target(run),
                ledger.Runs.AtTarget(run),
                ledger.Runs.Current(run) is { IsScored: true } row ? ledger.Runs.Loss(run, row) : null
            )
            {
                ReadLimit = ledger.Runs.ReadLimit(run),
                Hands = (ledger.Runs.Current(run)?.Reached ?? 0) * sweep.ConfigOf(run).HandsPerGeneration,
                IsConfirming = run >= sweep.RunCount,
            };
    }

    /// <summary>The results of a <see cref="Selection"/>, whose configs are these contenders' winners.</summary>
    public SweepResults(Sweep sweep, List<Contender> contenders, IStoredRuns stored)
        : this(sweep, contenders.ConvertAll(contender => contender.Winner), stored)
    {
        Contenders =
        [
            .. BestFirst.Join(
                contenders,
                config => config.Config,
                contender => contender.Winner.Config,
                (_, contender) => contender
            ),
        ];
        IsSelection = true;
    }

    private SweepResults(Sweep sweep, List<ConfigResult> configs, IStoredRuns stored)
    {
        this.stored = stored;
        Sweep = sweep;
        Searches = [];
        Configs = configs;
        BestFirst = Ranked(configs);
        OutsideFiles = new OutsideFileVersions();
        IsFinished = Runs.All(run => run.Status != RunStatus.Unfinished);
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

    /// <summary>The winners on their fresh seeds. Null without that stage, and until the search is over.</summary>
    public SweepResults? Confirming { get; }

    /// <summary>What figures show: the winners on fresh seeds once one has a score, and else these.</summary>
    public SweepResults Headline => Confirming is { BestFirst: [{ Standing.Unscored: false }, ..] } ? Confirming : this;

    /// <summary>Best first.</summary>
    public IReadOnlyList<Contender> Contenders
    {
        get =>
            LazyInitializer.EnsureInitialized(ref field!, () =>
                Contender.Among(BestFirst, Headline == this ? [] : Headline.BestFirst, new ConfigLabels(Sweep.Configs))
            );
        private init;
    }

    /// <summary>Whether these results were put together from some of one or more sweeps'.</summary>
    public bool IsSelection { get; }

    /// <summary>The winners on their fresh seeds and then the search's configs, each best first.</summary>
    public IEnumerable<ConfigResult> OfAllStages => (Confirming?.BestFirst ?? []).Concat(BestFirst);

    /// <summary>Those of the search, and then those that confirm it.</summary>
    public IEnumerable<RunResult> Runs => Configs.Concat(Confirming?.Configs ?? []).SelectMany(config => config.Runs);

    public IStoredRuns Stored => stored;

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

    /// <summary>Reads the store: the files that the sweep's commands shipped, all of which came from one folder.</summary>
    public IEnumerable<ShippedFile> ShippedFiles() =>
        Sweep
            .Commands.Select(command => command.Digest)
            .Distinct()
            .SelectMany(digest => stored.Bundle(digest)?.Files ?? [])
            .DistinctBy(file => file.Name);

    private static List<ConfigResult> Ranked(IEnumerable<ConfigResult> configs) =>
        [
            .. configs
                .OrderBy(config => config.Standing.Order)
                .ThenBy(config => config.Config.Id, StringComparer.Ordinal),
        ];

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
