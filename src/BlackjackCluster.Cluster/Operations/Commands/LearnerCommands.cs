using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Game;
using BlackjackCluster.Sweeps.Learners;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Cluster.Operations.Commands;

internal sealed record LogsCommand(string Name, string? Config, long? Seed) : ResultsCommand(Name)
{
    public override IReply Answer(SweepResults results)
    {
        var runs = RunFilter.Matching(results, Config, Seed).SelectMany(config => config);
        var run = runs.MinBy(run => (run.Status != RunStatus.Failed, run.Config.Command is null))!;
        var details = results.Details(run);
        return new RunLog(Name, run.Config.Id, run.Seed, Names.Of(run.Status), details?.Log ?? "", details?.Failure);
    }
}

internal sealed record CheckpointCommand(string Name, string? Config, long? Seed, string Folder) : OperatorCommand
{
    /// <summary>Where the run stood in the results that the caller has read, which the store may have passed.</summary>
    public long? At { get; init; }

    /// <summary>For a caller that will unpickle the agent, and so run whatever code its writer put there.</summary>
    public bool FullKeyOnly { get; init; }

    /// <exception cref="BadInputException">Something is there already.</exception>
    public static void RequireFree(string folder)
    {
        var isTaken = Directory.Exists(folder)
            ? Directory.EnumerateFileSystemEntries(folder).Any()
            : Path.Exists(folder);
        if (isTaken || folder.Trim().Length == 0)
            throw new BadInputException($"--out '{folder}' is not a new or empty folder. Name one.");
    }

    public override Task<IReply> RunAsync(OperatorContext context) =>
        Task.FromResult(context.Node.Store.InSnapshot(Answer));

    public IReply Answer(StoreContents contents)
    {
        if (contents.ReadCatalog().Names is var names && !names.Contains(Name))
            throw new RefusalException(RefusalKind.NotFound, Catalog.Unknown(Name, names));
        var results = contents.Results(Name);
        RequireFree(Folder);
        var configs = RunFilter.Matching(results, Config, Seed).Where(runs => runs.Key.Command is not null).ToList();
        if (configs.Count == 0)
            throw new BadInputException("A built-in method has no agent but its policy, which the results folder has.");
        var run = RunFilter.BestScored(Name, configs);
        var checkpoint = results.Checkpoint(run) ?? throw Missing();
        Check(run, checkpoint.Record);
        using var archive = checkpoint.Record.Attachment is { } attachment
            ? contents.Runs(Name).OpenAttachment(run.Config.Id, run.Seed, attachment) ?? throw Missing()
            : new MemoryStream(LearnerState.Parser.ParseFrom(checkpoint.State).Agent.ToByteArray());
        AgentArchive.Unpack(archive, Folder);
        var hands = checkpoint.Record.Curve[^1].Progress;
        return new Notice(
            $"Wrote the agent of {run.Config.Id} seed {run.Seed}, after {hands:N0} {run.Config.Problem.Unit}, to {Folder}."
        );

        RefusalException Missing() =>
            new(RefusalKind.NotFound, $"The store has no agent of {run.Config.Id} seed {run.Seed}.");
    }

    private void Check(RunResult run, RunRecord record)
    {
        var name = $"{run.Config.Id} seed {run.Seed}";
        if (record.ResumesByReplay)
            throw new RefusalException(
                RefusalKind.NotFound,
                $"The store has no agent of {name}, which resumes by replay. It has one where a script has given its "
                    + "state to run.resume, and that state can be saved."
            );
        if (At is { } expected && record.Curve[^1].Progress is var stored && stored != expected)
            throw new BadInputException(
                $"The store has {name} at {stored:N0}, not {expected:N0}. Read its results again."
            );

        // The first release did not record which key a checkpoint came from.
        if (FullKeyOnly && run.Config.IsOutdated)
            throw new BadInputException($"The agent of {name} is from bjc 1.0.0, and may have come from a worker key.");
        if (FullKeyOnly && record.WriterKey.Length > 0)
            throw new BadInputException($"The agent of {name} came from the worker key {record.WriterKey}.");
    }
}
