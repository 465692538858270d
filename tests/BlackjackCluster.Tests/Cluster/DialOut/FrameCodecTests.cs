using BlackjackCluster.Cluster.DialOut;
using BlackjackCluster.Cluster.Protocol;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace BlackjackCluster.Tests.Cluster.DialOut;

public sealed class FrameCodecTests
{
    [Fact]
    public void Each_message_about_work_goes_one_way_and_no_operators_message_goes_at_all()
    {
        // These only travel inside a request for files.
        MessageDescriptor[] parts = [PutPiece.Descriptor, ContentPieces.Descriptor, ContentPiece.Descriptor];
        foreach (var type in WorkReflection.Descriptor.MessageTypes.Except(parts))
        {
            var message = type.Parser.ParseFrom(ByteString.Empty);
            var codec = Assert.Single([FrameCodec.Up, FrameCodec.Down], codec => codec.Carries(message));
            Assert.Equal(message, codec.Decode(codec.Encode(message)));
        }

        Assert.All(ControlReflection.Descriptor.MessageTypes, type =>
            Assert.False(FrameCodec.Up.Carries(type.Parser.ParseFrom(ByteString.Empty)))
        );
    }
}
