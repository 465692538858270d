using Akka.Event;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Searching;

namespace BlackjackCluster.Cluster.Coordination;

// What the dispatcher asks of its store actor, and the answers. An answer repeats the ticket of its job, by which the
// dispatcher finds the run that it concerns.

/// <summary>Work for the store, which is done in order.</summary>
internal abstract record StoreJob;

/// <summary>
/// A row that <paramref name="StandsInForRefused"/> only says that the store refused another. If the store refuses it
/// too, the store is to blame.
/// </summary>
internal sealed record SaveRow(long Ticket, RowToStore Row, bool StandsInForRefused) : StoreJob;

internal sealed record SaveProposal(string Sweep, Proposal Proposal) : StoreJob;

/// <summary>Asks for the run's furthest checkpoint that is not past <paramref name="Target"/>.</summary>
internal sealed record ReadCheckpoint(long Ticket, RunKey Run, long Target) : StoreJob;

internal sealed record ReadLedger(CatalogEntry Entry, bool ForgetCrashes) : StoreJob;

internal sealed record DeleteRows(string Name) : StoreJob;

internal sealed record RowsSaved(IReadOnlyList<long> Tickets) : IDeadLetterSuppression;

internal sealed record RowRefused(long Ticket, string Cause) : IDeadLetterSuppression;

internal sealed record ProposalsSaved : IDeadLetterSuppression;

internal sealed record CheckpointRead(long Ticket, Checkpoint? Checkpoint) : IDeadLetterSuppression;

/// <summary>
/// Hands over a new ledger, of which the store actor keeps no reference. Building one takes too long for the
/// dispatcher's thread. There is none if the stored file is unreadable, as when it names a method that bjc lacks.
/// </summary>
internal sealed record LedgerRead(CatalogEntry Entry, SweepLedger? Ledger, string Unreadable = "")
    : IDeadLetterSuppression;

internal sealed record FileServed(string Worker, FileAnswer Answer) : IDeadLetterSuppression;

internal sealed record RowsDeleted(string Name) : IDeadLetterSuppression;

/// <summary>Why the store fails, or empty once it works again.</summary>
internal sealed record StoreHealth(string Error) : IDeadLetterSuppression;
