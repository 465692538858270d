using Akka.Actor;
using Akka.Hosting;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Operations;
using BlackjackCluster.Cluster.Operations.Palette;
using Petabridge.Cmd;
using Petabridge.Cmd.Cluster;
using Petabridge.Cmd.Host;

namespace BlackjackCluster.Pbm;

/// <summary>Every call into Petabridge.Cmd. The logic is in the Cluster project's Operations/Palette.</summary>
internal static class PbmHost
{
    public static void Add(AkkaConfigurationBuilder akka, OperatedNode node, int port) =>
        akka.AddPetabridgeCmd(new PetabridgeCmdOptions { Host = NodeHocon.PbmHost, Port = port }, pbm =>
        {
            pbm.RegisterCommandPalette(ClusterCommands.Instance);
            foreach (var palette in OperatorPalette.All)
                pbm.RegisterCommandPalette(new OperatorHandler(palette, node));
        });

    private static CommandPalette Describe(OperatorPalette palette) =>
        new(
            palette.Name,
            palette
                .Commands.Select(command =>
                {
                    var builder = new CommandDefinitionBuilder().WithName(command.Name).WithDescription(command.Help);
                    foreach (var argument in command.Arguments)
                        builder = builder.WithArgument(one =>
                            one.WithName(argument.Name)
                                .WithDescription(argument.Help)
                                .IsMandatory(argument.IsMandatory)
                                .WithSwitch(argument.Switch)
                        );
                    return builder.Build();
                })
                .ToArray()
        );

    private sealed class OperatorHandler(OperatorPalette palette, OperatedNode node)
        : CommandPaletteHandler(Describe(palette))
    {
        public override Props HandlerProps { get; } = Props.Create(() => new ConnectionActor(palette, node));
    }

    /// <summary>Petabridge.Cmd makes one for each connection.</summary>
    private sealed class ConnectionActor : CommandHandlerActor
    {
        public ConnectionActor(OperatorPalette palette, OperatedNode node)
            : base(Describe(palette))
        {
            var runner = Context.ActorOf(Props.Create(() => new PaletteActor(node)));
            foreach (var command in palette.Commands)
            {
                Process(command.Name, call =>
                {
                    var client = Sender;
                    runner.Tell(
                        new PaletteRequest(
                            command,
                            [.. call.Arguments.Select(pair => (pair.Item1, (string?)pair.Item2))],
                            reply => client.Tell(Response(reply))
                        )
                    );
                });
            }
        }

        private static object Response(PaletteReply reply) =>
            reply.IsError
                ? new ErroredCommandResponse(reply.Text)
                : (object)new CommandResponse(reply.Text, reply.IsFinal);
    }
}
