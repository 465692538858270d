using Akka.Actor;
using Akka.Configuration;
using Akka.Hosting.Logging;
using Akka.Remote.Transport;
using BlackjackCluster.Cluster.Nodes;

namespace BlackjackCluster.Cluster.Hosting;

/// <summary>
/// Keeps a node alive when a peer dies in the middle of a TLS handshake. Akka's transport takes any failed outgoing
/// handshake for a wrong certificate, and shuts its actor system down. No setting stops that, so before it first dials
/// it is given a spare system, which only logs and ignores a shutdown. <see cref="ContactProbe"/> reports wrong keys.
/// </summary>
internal sealed class HandshakeGuard : Transport
{
    private static readonly string SpareSettings = $$"""
        akka {
          stdout-logger-class = "{{typeof(SilentLogger).AssemblyQualifiedName}}"
          scheduler.tick-duration = 1s
          coordinated-shutdown {
            terminate-actor-system = off
            run-by-actor-system-terminate = off
            run-by-clr-shutdown-hook = off
          }
        }
        """;

    private readonly Transport inner;
    private readonly Lazy<ActorSystem> spare;

    private HandshakeGuard(Transport inner)
    {
        this.inner = inner;
        System = inner.System;
        Config = inner.Config;
        SchemeIdentifier = inner.SchemeIdentifier;
        MaximumPayloadBytes = inner.MaximumPayloadBytes;
        spare = new Lazy<ActorSystem>(HandOverToSpare);
    }

    public override Task<(Address, TaskCompletionSource<IAssociationEventListener>)> Listen() => inner.Listen();

    public override bool IsResponsibleFor(Address remote) => inner.IsResponsibleFor(remote);

    public override Task<AssociationHandle> Associate(Address remoteAddress)
    {
        _ = spare.Value;
        return inner.Associate(remoteAddress);
    }

    public override Task<bool> Shutdown()
    {
        if (spare.IsValueCreated)
            _ = spare.Value.Terminate();
        return inner.Shutdown();
    }

    private ActorSystem HandOverToSpare()
    {
        var logging = System.Settings.Setup.Get<LoggerFactorySetup>().Value;
        var system = LocalSystem.Start(ConfigurationFactory.ParseString(SpareSettings), logging);
        typeof(Transport).GetProperty(nameof(System))!.SetValue(inner, system);
        return system;
    }

    /// <summary>hocon/node.conf names it.</summary>
    internal sealed class Provider : ITransportAdapterProvider
    {
        public Transport Create(Transport wrappedTransport, ExtendedActorSystem system) =>
            new HandshakeGuard(wrappedTransport);
    }
}
