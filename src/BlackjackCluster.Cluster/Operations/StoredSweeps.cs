using BlackjackCluster.Cluster.Coordination;
using BlackjackCluster.Cluster.Operations.Commands;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Cluster.Storage;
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
            return command switch
            {
                ListCommand => new SweepList([.. store.ReadCatalog().Sweeps.Values.Select(StatusOf)]),
                StatusCommand status => StatusOf(store.ReadCatalog().Require(status.Name)),
                CheckpointCommand saving => saving.Answer(store, store.Results(saving.Name)),
                ResultsCommand reading => reading.Answer(store.Results(reading.Name)),
                _ => throw new NotSupportedException($"{command.GetType().Name} needs a coordinator."),
            };
        }
        catch (RefusalException error)
        {
            return error.Refusal;
        }
    }

    private SweepStatus StatusOf(CatalogEntry entry) => SweepStatus.Of(entry.Totals ?? ProgressOf(entry), "");

    private SweepProgress ProgressOf(CatalogEntry entry)
    {
        var isServed = writer is not null && (writer.OnlySweep ?? entry.Name) == entry.Name;
        var isHeld = entry.State == SweepState.Running && !isServed;
        var state = isHeld ? SweepState.Paused : entry.State;
        SweepProgress progress;
        try
        {
            var runs = store.Runs(entry.Name);
            var ledger = new SweepLedger(entry.Parse(), runs.Rows(), runs.Proposals(), proposesHere: true);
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
