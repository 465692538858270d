using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Game.Simulation;
using Google.Protobuf;

namespace BlackjackCluster.Tests.Cluster.Protocol;

public sealed class UnitsDoneTests
{
    [Fact]
    public void A_tally_crosses_the_wire_whole()
    {
        Tally sent = new(200),
            received = new(200);
        sent.Add(0, 1, -5);
        sent.Add(64, 0, long.MaxValue);
        sent.Add(199, 3, long.MinValue);
        UnitsDone.Parser.ParseFrom(UnitsDone.Of(1, sent, 0).ToByteArray()).AddTo(received);
        Assert.Equal(
            Enumerable.Range(0, 200).Select(index => sent[index]),
            Enumerable.Range(0, 200).Select(index => received[index])
        );
    }
}
