using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>What can be done to a run in flight: hand its work back, call it off, store it, or fail it.</summary>
internal sealed class RunControl(LeaseBook book, Action<Order> order)
{
    /// <summary>Rows on their way to the store.</summary>
    public int Unstored { get; set; }

    public static void HandBack(Lease lease)
    {
        if (lease.Batch is { } batch)
            batch.Segment.ForgetInputsAt(lease.Worker);
        else
            lease.Run.Sweep.Ready.Add(lease.Run);
    }

    public void Store(RunInFlight run, RunRow row, Checkpoint checkpoint)
    {
        Unstored++;
        run.Sweep.Unstored++;
        if (row.Kind != RowKind.Checkpoint && !run.IsOver)
        {
            run.IsOver = true;
            run.Sweep.InFlight--;
        }

        order(new StoreRow(run, new RowToStore(run.Sweep.Name, row, checkpoint, run.HasPieces)));
    }

    /// <summary>
    /// Ends whatever of the run is under way, and stores its cause, with the record of how far it got if there is one.
    /// Its last checkpoint stays.
    /// </summary>
    public void Fail(RunInFlight run, string cause, string log, TimeSpan now, RunRecord? record = null)
    {
        run.Sweep.Ready.Remove(run);
        foreach (var lease in book.Leases.Where(lease => lease.Run == run).ToList())
            CallOff(lease, now);
        if (run.Sweep.Spreading.Find(segment => segment.Run == run) is { } segment)
            Drop(segment);
        record ??= new RunRecord();
        record.StreamsVersion = RandomStream.Version;
        record.Failure = cause;
        record.Log = log;
        var row = new RunRow(run.Config.Id, run.Seed, run.Target, RowKind.Crashed).With(record);
        Store(run, row, new Checkpoint { Record = record });
    }

    public void CallOff(Lease lease, TimeSpan now)
    {
        book.End(lease.Worker.Id, lease.Number, now);
        order(new SendToWorker(lease.Worker.Id, new WrapUp { Lease = lease.Number, Abandon = true }));
    }

    public void Drop(SpreadSegment segment)
    {
        End(segment);
        segment.Run.Sweep.Spreading.Remove(segment);
    }

    public void End(SpreadSegment segment)
    {
        if (!segment.Ending)
            order(new EndSpread(segment.Number));
        segment.End();
    }
}
