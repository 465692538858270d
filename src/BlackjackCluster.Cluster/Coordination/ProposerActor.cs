using Akka.Actor;
using Akka.Event;
using BlackjackCluster.Sweeps.Searching;

namespace BlackjackCluster.Cluster.Coordination;

internal sealed record Propose(long Ticket, ProposalRequest Request) : IDeadLetterSuppression;

internal sealed record Proposed(long Ticket, Proposal Proposal) : IDeadLetterSuppression;

/// <summary>
/// Makes searches' proposals on a thread of its own, so that no lease or heartbeat waits for a sampler.
/// </summary>
internal sealed class ProposerActor : ReceiveActor
{
    public ProposerActor() => Receive<Propose>(job => Sender.Tell(new Proposed(job.Ticket, job.Request.Make())));
}
