using System.Diagnostics;
using Akka.Actor;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Storage.Databases;

namespace BlackjackCluster.Cluster.Hosting;

/// <summary>
/// Finds the cluster. A node joins through the first contact that is in one and has its key and versions.
/// A coordinator forms a cluster of its own only when no contact answers and the store has no living leader.
/// An actor system that a cluster ignores is given up, because Akka shuts a removed one out for good.
/// </summary>
internal sealed class Joiner(ActorSystem system, NodeContext node)
{
    private static readonly TimeSpan RetryTime = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan JoinTime = TimeSpan.FromSeconds(8);

    private readonly Akka.Cluster.Cluster cluster = Akka.Cluster.Cluster.Get(system);
    private readonly ContactProbe probe = new(system, node);
    private string reported = "";
    private LeaseHolder? firstHolder;
    private string? storeError;

    private HostAndPort Self => HostAndPort.Of(cluster.SelfAddress);

    private bool IsMember => cluster.State.Members.Any(member => member.UniqueAddress == cluster.SelfUniqueAddress);

    /// <param name="again">
    /// Whether this node has just lost a cluster, whose other coordinators should get the first try at the store.
    /// </param>
    /// <param name="stop">Ends the wait.</param>
    /// <exception cref="IOException">A contact has another key or version, or the store is taken or unfit.</exception>
    public async Task JoinAsync(bool again, CancellationToken stop)
    {
        var listed = node.Options.Join.Where(contact => contact != Self).ToList();
        var patience = again && listed.Count > 0 ? 2 * node.Timing.Lease : TimeSpan.Zero;
        var waited = Stopwatch.StartNew();
        while (!system.WhenTerminated.IsCompleted && !node.MustRejoin.IsCompleted)
        {
            var ignored = await TryOnceAsync(listed, mayForm: waited.Elapsed >= patience, stop);
            if (!IsMember)
                await Task.Delay(RetryTime, stop);
            if (IsMember)
            {
                node.Log.Joined(node.Options.Role, Self, node.Options.Threads);
                return;
            }

            if (ignored && waited.Elapsed > patience + node.Timing.Lease)
                node.Rejoin("a node with the right key does not answer this one");
        }
    }

    /// <summary>Returns whether a node with the right key has ignored this one.</summary>
    private async Task<bool> TryOnceAsync(List<HostAndPort> listed, bool mayForm, CancellationToken stop)
    {
        var holder = StoreHolder();
        var contacts = holder is null || !node.Options.ResumesStoredSweeps ? listed : [.. listed.Union([holder])];
        var answers = await Task.WhenAll(contacts.Select(contact => probe.AskAsync(contact, stop)));
        var ignored = answers.Any(answer => answer.Ignores);
        if (answers.FirstOrDefault(answer => answer.Obstacle is null) is { } open)
            return !await JoinThroughAsync(open.Contact, stop) || ignored;

        var isStoreFree = node.Options.Store is not null && storeError is null && holder is null;
        if (isStoreFree && mayForm && WinsStore())
            await JoinThroughAsync(Self, stop);
        else if (answers.Length > 0)
            Report(string.Join("; ", answers.Select(answer => $"{answer.Contact} {answer.Obstacle}")));
        else
            Report(storeError ?? "the lease of the store's last leader has yet to run out");
        return ignored;
    }

    /// <summary>The other coordinator that holds the store's lease, if the store tells of one.</summary>
    private HostAndPort? StoreHolder()
    {
        var lease = TryStore(() => node.Options.Store?.Lease.Holder());
        if (lease is null || lease.Writer.Place == Self.ToString())
            return null;
        if (!node.Options.ResumesStoredSweeps)
            RefuseOrAwait(lease);
        return HostAndPort.Parse(lease.Writer.Place);
    }

    /// <summary>A process that is here for one job joins no one. A lease that is renewed has a living holder.</summary>
    private void RefuseOrAwait(LeaseHolder lease)
    {
        var isWorthWaitingFor = lease.Writer.IsWorthWaitingFor(node.Store.OnlySweep);
        if (firstHolder?.Writer != lease.Writer)
        {
            firstHolder = lease;
            if (isWorthWaitingFor)
                node.Log.WaitingForTurn(lease.Writer.OnlySweep!, $"{node.Store.Database}");
        }
        else if (!isWorthWaitingFor && firstHolder.Expires != lease.Expires)
        {
            throw new IOException(
                $"The store {node.Store.Database} is in use by the coordinator at {lease.Writer.Place}. "
                    + "Talk to it with the 'bjc sweep' commands, without --store."
            );
        }
    }

    /// <summary>Of coordinators that find a shared store free at once, only one may form the cluster.</summary>
    private bool WinsStore() =>
        node.Store.Database.Clock is null
        || TryStore(() => node.Store.Lease.Claim(Self.ToString(), node.Timing.Lease)) is not null;

    private T? TryStore<T>(Func<T> use)
    {
        try
        {
            var result = use();
            storeError = null;
            return result;
        }
        catch (Exception error) when (StoreErrors.MayPass(error))
        {
            if (storeError != error.Message)
                node.Log.StoreFailing(error.Message);
            storeError = error.Message;
            return default;
        }
    }

    private async Task<bool> JoinThroughAsync(HostAndPort contact, CancellationToken stop)
    {
        cluster.Join(contact == Self ? cluster.SelfAddress : contact.ToAkka());
        var waited = Stopwatch.StartNew();
        while (!IsMember && waited.Elapsed < JoinTime)
            await Task.Delay(10, stop);
        return IsMember;
    }

    private void Report(string reason)
    {
        if (reason != reported)
            node.Log.Waiting(reason);
        reported = reason;
    }
}
