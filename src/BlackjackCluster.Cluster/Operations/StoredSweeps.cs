using BlackjackCluster.Cluster.Operations.Commands;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Game;
using BlackjackCluster.Sweeps.Planning;

namespace BlackjackCluster.Cluster.Operations;

/// <summary>
/// Answers the commands that only read from a store alone. It starts no coordinator, which would write.
/// </summary>
internal sealed class StoredSweeps(Store store)
{
    private readonly StoreHolder? writer = store.Database.CurrentWriter();

    public IReply Answer(OperatorCommand command)
    {
        try
        {
            return store.InSnapshot(contents => Answer(command, contents));
        }
        catch (RefusalException error)
        {
            return error.Refusal;
        }
    }

    private IReply Answer(OperatorCommand command, StoreContents contents) =>
        command switch
        {
            ListCommand => new SweepList([
                .. contents.ReadCatalog().Sweeps.Values.Select(entry => StatusOf(entry, contents)),
            ]),
            StatusCommand status => StatusOf(contents.ReadCatalog().Require(status.Name), contents),
            CheckpointCommand saving => saving.Answer(contents),
            ResultsCommand reading => reading.Answer(contents.Results(reading.Name)),
            RunningRunsCommand => new Refusal(
                RefusalKind.BadInput,
                "Only a coordinator knows which runs are running. Ask one with --api, or use --status unfinished."
            ),
            _ => throw new NotSupportedException($"{command.GetType().Name} needs a coordinator."),
        };

    private SweepStatus StatusOf(CatalogEntry entry, StoreContents contents) =>
        SweepStatus.Of(entry.Totals ?? ProgressOf(entry, contents.Runs(entry.Name)), "");

    private SweepProgress ProgressOf(CatalogEntry entry, StoredRuns runs)
    {
        var isServed = writer is not null && (writer.OnlySweep ?? entry.Name) == entry.Name;
        var isHeld = entry.State == SweepState.Running && !isServed;
        var state = isHeld ? SweepState.Paused : entry.State;
        SweepProgress progress;
        try
        {
            var sweep = entry.Parse();
            var ledger = new SweepLedger(sweep, runs.Rows(sweep.Measure), runs.Proposals(), proposesHere: true);
            progress = new ActiveSweep(ledger) { State = state }.Progress(TimeSpan.Zero);
        }
        catch (BadInputException problem)
        {
            progress = new SweepProgress
            {
                Name = entry.Name,
                State = state,
                Unreadable = problem.Message,
            };
        }

        progress.Placement = entry.Placement;
        progress.Held = isHeld && progress.State == SweepState.Paused;
        return progress;
    }
}
