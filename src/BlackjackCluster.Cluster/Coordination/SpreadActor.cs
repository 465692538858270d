using Akka.Actor;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;

namespace BlackjackCluster.Cluster.Coordination;

/// <summary>Runs one <see cref="SpreadPlanner"/> off the dispatcher's thread.</summary>
internal sealed class SpreadActor : ReceiveActor
{
    public SpreadActor(SegmentWork work)
    {
        var planner = new SpreadPlanner(work);
        Receive<SpreadOrder>(order =>
        {
            if (planner.Answer(order) is { } news)
                Context.Parent.Tell(new PlannerAnswered(news));
        });
    }
}
