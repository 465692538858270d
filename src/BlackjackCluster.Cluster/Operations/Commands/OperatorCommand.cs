using BlackjackCluster.Cluster.Operations.Replies;

namespace BlackjackCluster.Cluster.Operations.Commands;

/// <summary>
/// A message for the operator actor of any coordinator. The answer is the command's own reply or a
/// <see cref="Refusal"/>.
/// </summary>
internal abstract record OperatorCommand
{
    public abstract Task<IReply> RunAsync(OperatorContext context);
}
