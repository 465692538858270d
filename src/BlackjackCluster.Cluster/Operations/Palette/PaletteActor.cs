using Akka.Actor;

namespace BlackjackCluster.Cluster.Operations.Palette;

internal sealed record PaletteRequest(
    PaletteCommand Command,
    IReadOnlyList<(string Switch, string? Value)> Typed,
    Action<PaletteReply> Send
);

/// <summary>
/// Runs the commands of one pbm connection. A stream ends with the next command, or when the connection's actors stop.
/// </summary>
internal sealed class PaletteActor : ReceiveActor
{
    private Action endStream = () => { };

    public PaletteActor(OperatedNode node) =>
        Receive<PaletteRequest>(request =>
        {
            endStream();
            var stream = new CancellationTokenSource();
            endStream = stream.Cancel;
            _ = Task.Run(() => request.Command.RunAsync(node, request.Typed, request.Send, stream.Token));
        });

    protected override void PostStop() => endStream();
}
