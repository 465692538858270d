using Akka.Actor;
using Akka.Event;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Sweeps.Searching;

namespace BlackjackCluster.Cluster.Coordination;

internal sealed record Propose(ActiveSweep Sweep, ProposalRequest Request) : IDeadLetterSuppression;

internal sealed record Proposed(ActiveSweep Sweep, Proposal Proposal) : IDeadLetterSuppression;

internal sealed record SaveProposal(string Sweep, Proposal Proposal) : StoreJob;

internal sealed record ProposalsSaved : IDeadLetterSuppression;

/// <summary>Makes searches' proposals on a thread of its own, so that no lease or beacon waits for a sampler.</summary>
internal sealed class ProposerActor : ReceiveActor
{
    public ProposerActor() => Receive<Propose>(job => Sender.Tell(new Proposed(job.Sweep, job.Request.Make())));
}
