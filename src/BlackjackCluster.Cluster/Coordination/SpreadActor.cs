using Akka.Actor;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using Microsoft.Extensions.Logging;

namespace BlackjackCluster.Cluster.Coordination;

/// <summary>Runs one <see cref="SpreadPlanner"/> off the dispatcher's thread.</summary>
internal sealed class SpreadActor : ReceiveActor
{
    public SpreadActor(SegmentWork work, ILogger log)
    {
        var planner = new SpreadPlanner(work, log);
        Receive<SpreadOrder>(order =>
        {
            if (planner.Answer(order) is { } news)
                Context.Parent.Tell(new PlannerAnswered(news));
        });
    }
}
