namespace BlackjackCluster.Sweeps.Samplers;

/// <summary>
/// Chooses the next point of a search. A point has a share from 0 to 1 for each axis. A proposal is a pure function of
/// its arguments, in portable maths, so it is the same on any machine and whenever it is made.
/// </summary>
internal interface ISampler
{
    /// <summary>How many results, from the first on, the proposal of this number reads. It never falls.</summary>
    int ResultsNeeded(int number);

    double[] Propose(IReadOnlyList<IDimension> axes, PastTrials past);
}
