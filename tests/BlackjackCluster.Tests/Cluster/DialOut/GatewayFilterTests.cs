using BlackjackCluster.Cluster.DialOut;
using BlackjackCluster.Cluster.Protocol;
using CsCheck;
using Google.Protobuf;

namespace BlackjackCluster.Tests.Cluster.DialOut;

public sealed class GatewayFilterTests
{
    [Fact]
    public void Any_bytes_are_a_message_that_the_filter_can_judge_or_are_refused() =>
        Gen.Byte[0, 64]
            .Array[0, 8]
            .Seeded()
            .Sample(
                bytes =>
                {
                    var error = Record.Exception(() =>
                        Assert.False(new GatewayFilter().Admits(FrameCodec.Up.Decode(bytes)))
                    );
                    Assert.True(error is null or InvalidDataException, error?.ToString());
                },
                iter: 5000,
                threads: 1
            );

    [Fact]
    public void A_connection_may_use_its_own_lease_until_it_answers_and_offer_only_when_asked()
    {
        var filter = new GatewayFilter();
        filter.Sent(new SegmentWork { Lease = 7 });
        filter.Sent(new Heartbeat());
        IMessage[] sent =
        [
            new FileRequest { Lease = 8 },
            new FileRequest { Lease = 7 },
            new SegmentDone { Lease = 7 },
            new SegmentDone { Lease = 7 },
            new FileRequest { Lease = 7 },
        ];
        Assert.Equal([false, true, true, false, false], sent.Select(filter.Admits).ToList());
        Assert.Equal(2, Enumerable.Range(0, 100).Count(_ => filter.Admits(new Offer())));
    }
}
