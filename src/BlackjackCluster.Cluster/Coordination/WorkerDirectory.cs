using Akka.Actor;
using BlackjackCluster.Cluster.Protocol;

namespace BlackjackCluster.Cluster.Coordination;

/// <summary>Which actor speaks for each worker. A worker is known from its first offer.</summary>
internal sealed class WorkerDirectory(string leaderAddress)
{
    private readonly Dictionary<string, IActorRef> actors = [];
    private readonly Dictionary<IActorRef, string> ids = [];
    private readonly HashSet<string> outsideCluster = [];

    public IEnumerable<IActorRef> All => actors.Values;

    /// <summary>
    /// The workers that are not members of the Akka cluster, and so get no heartbeat from <see cref="HeartbeatActor"/>.
    /// </summary>
    public IEnumerable<IActorRef> OutsideCluster => outsideCluster.Select(id => actors[id]);

    public string? IdOf(IActorRef sender) => ids.GetValueOrDefault(sender);

    public IActorRef? ActorOf(string id) => actors.GetValueOrDefault(id);

    public void Note(IActorRef sender, Offer offer)
    {
        if (ids.ContainsKey(sender))
            return;
        var address = sender.Path.Address;
        var memberId = address.HasLocalScope ? leaderAddress : HostAndPort.Of(address).ToString();
        var id = offer.Id.Length > 0 ? offer.Id : memberId;
        Forget(id);
        actors.Add(id, sender);
        ids.Add(sender, id);
        if (offer.Id.Length > 0)
            outsideCluster.Add(id);
    }

    public void Forget(string id)
    {
        outsideCluster.Remove(id);
        if (actors.Remove(id, out var actor))
            ids.Remove(actor);
    }
}
