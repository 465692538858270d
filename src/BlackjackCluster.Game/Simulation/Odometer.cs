namespace BlackjackCluster.Game.Simulation;

/// <summary>Counts the rounds that the fast kernels deal, so that a learner can be held to its budget.</summary>
internal static class Odometer
{
    [field: ThreadStatic]
    public static long RoundsOnThisThread { get; set; }
}
