using Akka.Actor;
using Akka.Event;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;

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

/// <summary>A spread segment's planner has planned a generation, or has ended.</summary>
internal sealed record PlannerAnswered(SpreadNews News) : IDeadLetterSuppression;
