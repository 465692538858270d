namespace BlackjackCluster.Cluster.DialOut;

/// <summary>
/// Gives a distant worker longer segments. Its simulator idles while a checkpoint travels there and back, which takes
/// several round trips, since TCP starts slowly after each pause. No result depends on where segments end.
/// </summary>
internal sealed class SegmentStretch
{
    private const double RoundTripsPerSegment = 300;
    private const double MostStretch = 15;

    private TimeSpan? heartbeatSent;
    private TimeSpan? shortestRoundTrip;

    public void HeartbeatSent(TimeSpan now) => heartbeatSent ??= now;

    public void OfferCame(TimeSpan now)
    {
        var roundTrip = now - heartbeatSent;
        if (shortestRoundTrip is null || roundTrip < shortestRoundTrip)
            shortestRoundTrip = roundTrip;
        heartbeatSent = null;
    }

    public double Seconds(double usual) =>
        Math.Clamp(RoundTripsPerSegment * (shortestRoundTrip?.TotalSeconds ?? 0), usual, MostStretch * usual);
}
