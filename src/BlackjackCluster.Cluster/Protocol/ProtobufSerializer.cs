using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace BlackjackCluster.Cluster.Protocol;

/// <summary>
/// Carries the messages of the protocol files. A manifest is the message's name there, and the journal stores it.
/// </summary>
internal sealed class ProtobufSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public override int Identifier => 2603;

    /// <summary>A generated class has its message's name. Its descriptor has it too, but is slow to build at the start.</summary>
    public override string Manifest(object o) => o.GetType().Name;

    public override byte[] ToBinary(object obj) => ((IMessage)obj).ToByteArray();

    public override object FromBinary(byte[] bytes, string manifest) => Parse(bytes, manifest);

    public static IMessage Parse(byte[] bytes, string manifest)
    {
        var type = ControlReflection.Descriptor.FindTypeByName<MessageDescriptor>(manifest)
            ?? WorkReflection.Descriptor.FindTypeByName<MessageDescriptor>(manifest)
            ?? LinksReflection.Descriptor.FindTypeByName<MessageDescriptor>(manifest)
            ?? throw new SerializationException($"'{manifest}' is not a message of this version of bjc.");
        return type.Parser.ParseFrom(bytes);
    }
}
