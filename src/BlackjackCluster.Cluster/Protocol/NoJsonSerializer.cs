using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;

namespace BlackjackCluster.Cluster.Protocol;

/// <summary>
/// Takes the place of Akka's JSON serializer, which lets a sender choose what is built.
/// Strict serialization stops a node from sending such messages, but not from reading them.
/// </summary>
internal sealed class NoJsonSerializer(ExtendedActorSystem system) : Serializer(system)
{
    /// <summary>Akka passes the settings of the serializer that this one replaces.</summary>
    public NoJsonSerializer(ExtendedActorSystem system, Akka.Configuration.Config _)
        : this(system) { }

    public override int Identifier => 1;

    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj) =>
        throw new SerializationException($"{obj.GetType().Name} is not a message of the protocol.");

    public override object FromBinary(byte[] bytes, Type type) =>
        throw new SerializationException("JSON messages are refused.");
}
