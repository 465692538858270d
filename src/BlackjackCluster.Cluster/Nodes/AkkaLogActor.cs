using Akka.Actor;
using Akka.Dispatch;
using Akka.Event;
using Akka.Hosting.Logging;
using LogLevel = Microsoft.Extensions.Logging.LogLevel;

namespace BlackjackCluster.Cluster.Nodes;

/// <summary>
/// Passes Akka's log on as one structured line each. Akka's own bridge repeats the time and the level, and adds a stack
/// trace for every lost connection.
/// </summary>
internal sealed class AkkaLogActor : ReceiveActor, IRequiresMessageQueue<ILoggerMessageQueueSemantics>
{
    public AkkaLogActor()
    {
        var log = Context.System.Settings.Setup.Get<LoggerFactorySetup>().Value.LoggerFactory.CreateLogger("akka");
        Receive<InitializeLogger>(_ => Sender.Tell(new LoggerInitialized()));
        Receive<LogEvent>(entry =>
        {
            var level = IsRoutine(entry) ? LogLevel.Debug : (LogLevel)(entry.LogLevel() + 1);
            if (!log.IsEnabled(level))
                return;
            var text = entry.Cause is null
                ? $"{entry.Message}"
                : $"{entry.Message}: {entry.Cause.GetBaseException().Message}";
            var stackTrace = log.IsEnabled(LogLevel.Debug) ? entry.Cause : null;
            log.FromAkka(level, text, entry.LogSource, stackTrace);
        });
    }

    /// <summary>
    /// Akka warns of every connection that closes, even after a goodbye, and explains each refused handshake twice.
    /// What matters of the first is logged as a change of membership.
    /// </summary>
    private static bool IsRoutine(LogEvent entry) =>
        entry is Info
        || entry.LogClass.Name is "ReliableDeliverySupervisor" or "EndpointManager"
        || (entry is Warning && entry.LogSource.StartsWith("remoting", StringComparison.Ordinal))
        || entry.Cause?.GetType().Name
            is "EndpointDisassociatedException"
                or "ShutDownAssociation"
                or "InvalidAssociation"
        || (entry is Error && entry.LogClass.Name is "TcpServerHandler" or "TcpClientHandler");
}

/// <summary>
/// Stands in for the logger that Akka uses while it starts and stops, which prints to standard output, where results
/// go.
/// </summary>
internal sealed class SilentLogger : MinimalLogger
{
    protected override void Log(object message) { }
}
