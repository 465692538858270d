using Akka.Actor;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Operations.Commands;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cluster.Operations;

/// <summary>
/// Runs operators' commands side by side on the thread pool, so that a long export holds up no status.
/// </summary>
internal sealed class OperatorActor : ReceiveActor
{
    public OperatorActor(NodeContext node)
    {
        var context = new OperatorContext((ExtendedActorSystem)Context.System, node);
        Receive<OperatorCommand>(command => Task.Run(() => RunAsync(command, context)).PipeTo(Sender));
    }

    private static async Task<IReply> RunAsync(OperatorCommand command, OperatorContext context)
    {
        try
        {
            return await command.RunAsync(context);
        }
        catch (RefusalException error)
        {
            return error.Refusal;
        }
        catch (BadInputException error)
        {
            return new Refusal(RefusalKind.BadInput, error.Message);
        }
        catch (Exception error) when (Database.IsOutage(error) || error is UnauthorizedAccessException)
        {
            return new Refusal(RefusalKind.Unavailable, error.Message);
        }
    }
}
