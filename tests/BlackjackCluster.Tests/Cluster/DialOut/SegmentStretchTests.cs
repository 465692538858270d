using BlackjackCluster.Cluster.DialOut;

namespace BlackjackCluster.Tests.Cluster.DialOut;

public sealed class SegmentStretchTests
{
    [Theory]
    [InlineData(0.2, 2)]
    [InlineData(50, 15)]
    [InlineData(900, 30)]
    public void Segments_grow_with_the_shortest_round_trip(double milliseconds, double seconds)
    {
        var stretch = new SegmentStretch();
        foreach (var roundTrip in (double[])[3000, milliseconds, 2000])
        {
            stretch.HeartbeatSent(TimeSpan.Zero);
            stretch.OfferCame(TimeSpan.FromMilliseconds(roundTrip));
        }

        Assert.Equal(seconds, stretch.Seconds(usual: 2), precision: 6);
    }
}
