namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>
/// How fast one method of a sweep plays. Methods differ a thousandfold, so none says anything about another. It goes by
/// the time that leases are held, and so stays steady however rarely a run returns a checkpoint.
/// </summary>
internal sealed class MethodPace
{
    private readonly RateMeter simulatorTicks = new();
    private TimeSpan ofEndedLeases;
    private TimeSpan sumOfOpenGrants;
    private int openLeases;
    private long hands;

    /// <summary>The hands that one simulator plays in a second, or null until some work has come back.</summary>
    public double? HandsPerSimulatorSecond =>
        hands > 0 && ofEndedLeases > TimeSpan.Zero ? hands / ofEndedLeases.TotalSeconds : null;

    public void LeaseGranted(TimeSpan now)
    {
        openLeases++;
        sumOfOpenGrants += now;
    }

    public void LeaseEnded(TimeSpan granted, TimeSpan now)
    {
        openLeases--;
        sumOfOpenGrants -= granted;
        ofEndedLeases += now - granted;
    }

    public void Credit(long played) => hands += played;

    public void Sample(TimeSpan now) => simulatorTicks.Sample(now, TimeHeld(now).Ticks);

    /// <summary>How many simulators the method has held, on average over the last several seconds.</summary>
    public double Simulators(TimeSpan now) =>
        simulatorTicks.PerSecond(now, TimeHeld(now).Ticks) / TimeSpan.TicksPerSecond;

    private TimeSpan TimeHeld(TimeSpan now) => ofEndedLeases + (now * openLeases) - sumOfOpenGrants;
}
