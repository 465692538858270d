using Akka.Actor;
using BlackjackCluster.Cluster.Protocol;

namespace BlackjackCluster.Cluster.Hosting;

/// <summary>Every member must reach every other, so a node tries each one before it joins.</summary>
internal static class Admission
{
    private static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(4);

    /// <summary>The members that the contact can reach and this node cannot. A dead member is not among them.</summary>
    /// <exception cref="AskTimeoutException">The contact does not answer.</exception>
    public static async Task<List<HostAndPort>> OutOfReachAsync(ActorSystem system, Address contact)
    {
        var self = Akka.Cluster.Cluster.Get(system).SelfAddress;
        var listed = await ReachActor.At(system, contact).Ask<Members>(new GetMembers(), AnswerTime);
        var others = listed.Addresses.Select(Address.Parse).Except([self, contact]).ToList();
        var isOutOfReach = await Task.WhenAll(others.Select(IsOutOfReachAsync));
        return [.. others.Where((_, index) => isOutOfReach[index]).Select(HostAndPort.Of)];

        async Task<bool> IsOutOfReachAsync(Address member)
        {
            var byContact = ReachActor.AnswersAsync(system, contact, member);
            return !await ReachActor.AnswersAsync(system, member) && await byContact;
        }
    }
}
