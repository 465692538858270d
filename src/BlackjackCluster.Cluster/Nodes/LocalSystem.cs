using Akka.Actor;
using Akka.Configuration;
using Akka.Hosting.Logging;
using BlackjackCluster.Cluster.Protocol;

namespace BlackjackCluster.Cluster.Nodes;

/// <summary>An actor system without a port, which logs as a node's does.</summary>
internal static class LocalSystem
{
    public static ActorSystem Start(Config settings, LoggerFactorySetup logging)
    {
        var logger = $"{typeof(AkkaLogActor).FullName}, {typeof(AkkaLogActor).Assembly.GetName().Name}";
        var local = ConfigurationFactory.ParseString($"akka.actor.provider = local\nakka.loggers = [\"{logger}\"]");
        var setup = BootstrapSetup.Create().WithConfig(local.WithFallback(settings));
        return ActorSystem.Create(HostAndPort.SystemName, setup.And(logging));
    }
}
