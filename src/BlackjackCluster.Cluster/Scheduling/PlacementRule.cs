using BlackjackCluster.Cluster.Protocol;

namespace BlackjackCluster.Cluster.Scheduling;

internal static class PlacementRule
{
    /// <summary>Some ten round trips. A shorter generation gains little from other machines.</summary>
    private const double LeastSpreadSeconds = 0.02;

    /// <summary>Each spread segment has a thread on the leader, which plans and folds it.</summary>
    private const int MostSpreadSegments = 16;

    /// <summary>
    /// How a run's next segment is placed, or null if it has to wait for another spread segment to end.
    /// </summary>
    /// <param name="run">The run.</param>
    /// <param name="simulators">All that the cluster has.</param>
    /// <param name="runs">The runs of all sweeps that could use a simulator now.</param>
    public static Placement? Choose(RunInFlight run, int simulators, int runs)
    {
        // A command plays its own hands, so it has no units to hand out.
        if (run.Config.Command is not null)
            return Placement.Whole;
        var hasRoom = run.Sweep.Spreading.Count < Math.Min(simulators, MostSpreadSegments);
        var gains = simulators > runs && run.Units != 1 && run.SecondsPerGeneration >= LeastSpreadSeconds;
        return run.Sweep.Placement switch
        {
            Placement.Spread => hasRoom ? Placement.Spread : null,
            Placement.Auto when hasRoom && gains => Placement.Spread,
            _ => Placement.Whole,
        };
    }
}
