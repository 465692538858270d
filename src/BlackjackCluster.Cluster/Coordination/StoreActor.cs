using Akka.Actor;
using Akka.Event;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Cluster.Coordination;

/// <summary>
/// Does the dispatcher's reading and writing on a thread of its own. Rows that arrive during one commit share the next.
/// A job that meets an outage or a full disk stays first in line, which delays work and loses none. Any other error
/// fails the smallest thing that it concerns: the run, the sweep, or else the process.
/// </summary>
internal sealed class StoreActor : ReceiveActor, IWithTimers
{
    private static readonly TimeSpan RetryTime = TimeSpan.FromSeconds(1);

    private readonly Queue<StoreJob> jobs = [];
    private readonly NodeContext node;
    private readonly RunWriter writer;
    private string outage = "";

    public StoreActor(NodeContext node, long term)
    {
        this.node = node;
        writer = new RunWriter(node.Store.Database, term);
        Receive<StoreJob>(job =>
        {
            jobs.Enqueue(job);
            if (jobs.Count == 1)
                Self.Tell(new Flush());
        });
        Receive<Flush>(_ => TryJobs());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private static bool IsBadRow(Exception error) => StoreErrors.KindOf(error) == StoreErrorKind.BadRow;

    private void TryJobs()
    {
        try
        {
            while (jobs.TryPeek(out var job))
            {
                DoNext();

                // Between the steps of a deletion, other sweeps' rows get their turn through the mailbox.
                if (job is DeleteRows && jobs.Count > 0)
                {
                    Self.Tell(new Flush());
                    break;
                }
            }

            Report("");
        }
        catch (DeposedException)
        {
            Context.Parent.Tell(new Deposed());
        }
        catch (Exception error) when (StoreErrors.MayPass(error))
        {
            Report(error.Message);
            Timers.StartSingleTimer(nameof(Flush), new Flush(), RetryTime);
        }
        catch (Exception error)
        {
            node.Fail(StoreErrors.Unusable(node.Store.Database, error));
        }
    }

    private void DoNext()
    {
        switch (jobs.Peek())
        {
            case SaveRow:
                Save([.. jobs.TakeWhile(job => job is SaveRow).Cast<SaveRow>()]);
                break;
            case SaveProposal:
                var proposals = jobs.TakeWhile(job => job is SaveProposal).Cast<SaveProposal>().ToList();
                StoredProposals.Save(writer, proposals.Select(job => (job.Sweep, job.Proposal)));
                Done(new ProposalsSaved(), proposals.Count);
                break;
            case ReadCheckpoint job:
                Done(Read(job));
                break;
            case ReadLedger job:
                Done(Read(job));
                break;
            case ServeFile job:
                Done(job.CarryOut(node.Store.Database, writer));
                break;
            case DeleteRows job:
                if (writer.DeleteSome(job.Name))
                    jobs.Enqueue(jobs.Dequeue());
                else
                    Done(new RowsDeleted(job.Name));
                break;
        }
    }

    private void Done(object answer, int jobsDone = 1)
    {
        for (var i = 0; i < jobsDone; i++)
            jobs.Dequeue();
        Context.Parent.Tell(answer);
    }

    private void Save(List<SaveRow> rows)
    {
        try
        {
            writer.Save(rows.Select(job => job.Row));
            Done(new RowsSaved([.. rows.Select(job => job.Ticket)]), rows.Count);
        }
        catch (Exception error) when (IsBadRow(error) && rows.Count > 1)
        {
            // One at a time, to find the row that is to blame.
            foreach (var row in rows)
                Save([row]);
        }
        catch (Exception error) when (IsBadRow(error) && !rows[0].StandsInForRefused)
        {
            Done(new RowRefused(rows[0].Ticket, error.Message));
        }
    }

    private LedgerRead Read(ReadLedger job)
    {
        var name = job.Entry.Name;
        Sweep sweep;
        try
        {
            sweep = job.Entry.Parse();
        }
        catch (Exception problem)
        {
            return Unreadable(problem);
        }

        var rows = node.Store.Runs(name).Rows(sweep.Measure);
        var proposals = StoredProposals.Read(node.Store.Database, name);
        SweepLedger ledger;
        bool triesAgain;
        try
        {
            // An outdated command is never played again, so its failures are its results.

            triesAgain = job.ForgetCrashes && rows.Any(IsCrash) && !sweep.Configs.Any(config => config.IsOutdated);
            ledger = new SweepLedger(sweep, triesAgain ? [.. rows.Where(row => !IsCrash(row))] : rows, proposals);
        }
        catch (Exception problem)
        {
            return Unreadable(problem);
        }

        if (triesAgain)
            writer.ForgetCrashes(name, ledger.Sweep.Configs.Select(config => config.Id).ToHashSet());
        return new LedgerRead(job.Entry, ledger);

        LedgerRead Unreadable(Exception problem)
        {
            node.Log.SweepUnreadable(name, problem.Message);
            return new LedgerRead(job.Entry, null, problem.Message);
        }

        static bool IsCrash(RunRow row) => row.Kind == RowKind.Crashed;
    }

    private CheckpointRead Read(ReadCheckpoint job)
    {
        var (sweep, config, seed) = job.Run;
        try
        {
            return new CheckpointRead(job.Ticket, node.Store.Runs(sweep).Checkpoint(config, seed, job.Target));
        }
        catch (DamagedRunException)
        {
            node.Log.StartingOver(sweep, config, seed);
            return new CheckpointRead(job.Ticket, null);
        }
    }

    private void Report(string error)
    {
        if (error == outage)
            return;
        outage = error;
        if (error.Length > 0)
            node.Log.StoreFailing(error);
        else
            node.Log.StoreRecovered();
        Context.Parent.Tell(new StoreHealth(error));
    }

    private sealed record Flush : IDeadLetterSuppression;
}
