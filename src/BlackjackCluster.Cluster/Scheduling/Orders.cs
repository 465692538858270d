using BlackjackCluster.Cluster.Protocol;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>What the scheduler has decided. The dispatcher actor carries it out.</summary>
internal abstract record Order;

internal sealed record SendToWorker(string Worker, IMessage Message) : Order;

internal sealed record LoadCheckpoint(RunInFlight Run) : Order;

internal sealed record StoreRow(RunInFlight Run, RowToStore Row) : Order;

/// <summary>An order for the planner of one spread segment.</summary>
internal abstract record SpreadOrder(long Segment) : Order;

/// <summary>The work's lease is the segment's number.</summary>
internal sealed record StartSpread(SegmentWork Work) : SpreadOrder(Work.Lease);

internal sealed record FoldGeneration(long Segment, IReadOnlyList<UnitsDone> Tallies) : SpreadOrder(Segment);

/// <summary>Make the segment's checkpoint at the last generation that was folded.</summary>
internal sealed record EndSpread(long Segment) : SpreadOrder(Segment);

/// <summary>Work has thrown, on this worker or else on the leader.</summary>
internal sealed record ReportCrash(string? Worker, WorkFailed Failure) : Order;

internal sealed record ReportSetAside(ActiveSweep Sweep, string Worker, string Cause) : Order;
