using BlackjackCluster.Cluster.Protocol;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace BlackjackCluster.Cluster.DialOut;

/// <summary>One direction of a dial-out connection. It knows only the messages that links.proto lists for it.</summary>
internal sealed class FrameCodec(MessageDescriptor frame)
{
    private readonly Dictionary<Type, FieldDescriptor> fields = frame
        .Oneofs[0]
        .Fields.ToDictionary(field => field.MessageType.ClrType);

    public static FrameCodec Up { get; } = new(ToCoordinator.Descriptor);

    public static FrameCodec Down { get; } = new(ToWorker.Descriptor);

    public bool Carries(IMessage message) => fields.ContainsKey(message.GetType());

    public byte[] Encode(IMessage message)
    {
        var wrapper = frame.Parser.ParseFrom(ByteString.Empty);
        fields[message.GetType()].Accessor.SetValue(wrapper, message);
        return wrapper.ToByteArray();
    }

    /// <exception cref="InvalidDataException">The bytes are no message of this direction.</exception>
    public IMessage Decode(ReadOnlySpan<byte> bytes)
    {
        try
        {
            var wrapper = frame.Parser.ParseFrom(bytes);
            var field = frame.Oneofs[0].Accessor.GetCaseFieldDescriptor(wrapper)
                ?? throw new InvalidDataException("it sent a frame with no known message");
            return (IMessage)field.Accessor.GetValue(wrapper);
        }
        catch (InvalidProtocolBufferException error)
        {
            throw new InvalidDataException("it sent a malformed frame", error);
        }
    }
}
