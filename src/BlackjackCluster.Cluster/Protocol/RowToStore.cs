using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Cluster.Protocol;

internal sealed record RowToStore(string Sweep, RunRow Row, Checkpoint Checkpoint, bool HasPieces = false);
