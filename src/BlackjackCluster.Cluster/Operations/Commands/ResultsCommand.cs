using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Cluster.Operations.Commands;

/// <summary>A command that needs only a sweep's stored results, and so works with <c>--store</c> too.</summary>
internal abstract record ResultsCommand(string Name) : OperatorCommand
{
    public abstract IReply Answer(SweepResults results);

    public override Task<IReply> RunAsync(OperatorContext context) => Task.FromResult(Answer(context.Results(Name)));
}
