namespace BlackjackCluster.Sweeps.Planning;

internal enum RunStatus
{
    Unfinished,
    Finished,
    Pruned,
    Failed,
}
