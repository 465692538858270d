using System.CommandLine;
using BlackjackCluster.Cli.Nodes;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Operations;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Game;
using Microsoft.Extensions.Logging;

namespace BlackjackCluster.Cli.Commands;

/// <summary>The long-lived processes. A signal is how they are meant to end, so it gives exit code 0.</summary>
internal static class NodeCommands
{
    public static Command Coordinator()
    {
        var store = new StoreOption();
        var join = NodeFlags.Join("The other coordinators of a PostgreSQL store. The list may include this one.");
        var pbm = PbmOption.Create();
        var command = new Command("coordinator", "Run a long-lived coordinator. With --threads 0 it has no simulators.")
        {
            store,
            join,
            pbm,
        };
        var node = new NodeFlags(
            command,
            0,
            "Where the HTTP API listens. Off loopback it is HTTPS. The default is a free loopback port."
        );
        command.SetAction(
            async (parsed, interrupt) =>
            {
                var options = node.Read(parsed, parsed.GetValue(join) ?? [], LogLevel.Information);
                var extension = PbmOption.Read(parsed, pbm);
                using var opened = store.Open(parsed, StoreAccess.Create);
                if (opened.Database.Clock is null && options.Join.Any(contact => contact != options.Advertise))
                    throw new BadInputException(
                        "--join: coordinators cannot share a SQLite file. "
                            + "Give them all one postgres:// store, or leave --join out."
                    );
                return await ServeAsync(
                    options with
                    {
                        Store = opened,
                    },
                    node.ApiListen(parsed) ?? HostAndPort.AnyLoopback,
                    extension,
                    interrupt
                );
            }
        );
        return command.WithExamples(
            "bjc coordinator --listen 127.0.0.1:4053 --api-listen 127.0.0.1:4080 --store lab.db",
            "bjc coordinator --listen 0.0.0.0:4053 --advertise head:4053 --threads 0 --store postgres://bjc@db/bjc"
        );
    }

    public static Command Worker()
    {
        var connect = NodeFlags.Connect("The coordinators' --api-listen addresses. The worker only dials out.");
        var join = NodeFlags.Join("The coordinators' --listen addresses. All nodes must reach each other.");
        var command = new Command(
            "worker",
            "Run simulators for a cluster. It waits for a coordinator, and rejoins by itself."
        )
        {
            connect,
            join,
        };
        var node = new NodeFlags(command, 1, "Where /health and /ready are served. The default is nowhere.");
        command.SetAction(
            (parsed, interrupt) =>
            {
                var dials = parsed.GetResult(connect) is not null;
                var joins = parsed.GetResult(join) is not null;
                if (dials == joins)
                    throw new BadInputException(
                        "Give either --connect, with a coordinator's --api-listen, or --join, with its --listen."
                    );
                var options = dials
                    ? node.ReadForDialling(parsed, parsed.GetRequiredValue(connect))
                    : node.Read(parsed, parsed.GetRequiredValue(join), LogLevel.Information);
                return ServeAsync(options, node.ApiListen(parsed), extension: null, interrupt);
            }
        );
        return command.WithExamples(
            "bjc worker --connect head:4080 --key worker.pem",
            "bjc worker --join 127.0.0.1:4053 --threads 4",
            "bjc worker --join head:4053 --listen 0.0.0.0:4054"
        );
    }

    private static async Task<int> ServeAsync(
        NodeOptions options,
        HostAndPort? apiListen,
        NodeExtension? extension,
        CancellationToken interrupt
    )
    {
        await using var host = new NodeHost(options, apiListen, extension);
        try
        {
            await host.EndedAsync(interrupt);
        }
        catch (OperationCanceledException) when (interrupt.IsCancellationRequested)
        {
            // Disposing the host checkpoints the work.
        }

        return ExitCode.Done;
    }
}
