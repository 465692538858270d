using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Cluster.Protocol;

/// <summary>
/// A run's row on its way from the scheduler to the store. If the run <paramref name="HasPieces"/> of large checkpoints
/// there, those that no row needs any more are deleted with this write.
/// </summary>
internal sealed record RowToStore(string Sweep, RunRow Row, Checkpoint Checkpoint, bool HasPieces = false);
