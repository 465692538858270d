using Akka.Actor;
using Akka.Event;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Cluster.Coordination;

// Messages that never leave the leader's process.

/// <summary>
/// Checkpoint all work, store it, and stop. Unlike <see cref="PoisonPill"/> it cannot overtake stashed commands.
/// </summary>
internal sealed record StepDown : IDeadLetterSuppression;

/// <summary>A later term has begun.</summary>
internal sealed record Deposed : IDeadLetterSuppression;

/// <summary>The catalog's entry for a sweep is now this. A submission also gives crashed runs another try.</summary>
internal sealed record SweepChanged(CatalogEntry Entry, bool Submitted);

/// <summary>The whole catalog has been passed on.</summary>
internal sealed record CatalogRecovered;

/// <summary>Every run of this entry's sweep is stored.</summary>
internal sealed record SweepCompleted(CatalogEntry Entry, SweepProgress Totals) : IDeadLetterSuppression;

/// <summary>A worker cannot be reached, or has left for good.</summary>
internal sealed record WorkerLost(string Id, bool Left) : IDeadLetterSuppression;

/// <summary>Work for the store, which is done in order.</summary>
internal abstract record StoreJob;

internal sealed record SaveRow(StoreRow Order) : StoreJob;

internal sealed record ReadCheckpoint(RunInFlight Run) : StoreJob;

internal sealed record ReadLedger(CatalogEntry Entry, bool ForgetCrashes) : StoreJob;

internal sealed record DeleteRows(string Name) : StoreJob;

internal sealed record RowsSaved(IReadOnlyList<StoreRow> Rows) : IDeadLetterSuppression;

internal sealed record RowRefused(StoreRow Row, string Cause) : IDeadLetterSuppression;

internal sealed record CheckpointRead(RunInFlight Run, Checkpoint? Checkpoint) : IDeadLetterSuppression;

/// <summary>
/// There is no sweep where its stored file is unreadable, as when it names an optimizer that has since been removed.
/// </summary>
internal sealed record LedgerRead(CatalogEntry Entry, ActiveSweep? Sweep, string Unreadable = "")
    : IDeadLetterSuppression;

internal sealed record RowsDeleted(string Name) : IDeadLetterSuppression;

/// <summary>Why the store fails, or empty once it works again.</summary>
internal sealed record StoreHealth(string Error) : IDeadLetterSuppression;
