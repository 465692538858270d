using System.Diagnostics;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using Akka.Actor;

namespace BlackjackCluster.Cluster;

/// <summary>
/// Finds the cluster. A node joins through the first contact that is in one and has its key and versions.
/// A coordinator forms a cluster of its own only when no contact answers and the store has no living leader.
/// An actor system that a cluster ignores is given up, because Akka shuts a removed one out for good.
/// </summary>
internal sealed class Joiner(ActorSystem system, NodeContext node)
{
    private static readonly TimeSpan RetryTime = TimeSpan.FromMilliseconds(500),
        AnswerTime = TimeSpan.FromSeconds(4),
        JoinTime = TimeSpan.FromSeconds(8);

    private readonly Akka.Cluster.Cluster cluster = Akka.Cluster.Cluster.Get(system);
    private string reported = "";
    private volatile bool ignored;
    private long? firstExpiry;

    private HostAndPort Self => HostAndPort.Of(cluster.SelfAddress);

    private bool IsMember => cluster.State.Members.Any(member => member.UniqueAddress == cluster.SelfUniqueAddress);

    /// <param name="again">Whether this node has just lost a cluster, whose other coordinators should get the first try at the store.</param>
    /// <param name="stop">Ends the wait.</param>
    /// <exception cref="IOException">A contact has another key or version, or the store is taken.</exception>
    public async Task JoinAsync(bool again, CancellationToken stop)
    {
        var listed = node.Options.Join.Where(contact => contact != Self).ToList();
        var patience = again && listed.Count > 0 ? 2 * node.Timing.Lease : TimeSpan.Zero;
        for (
            var start = Stopwatch.GetTimestamp();
            !IsMember;
            await Task.Delay(IsMember ? TimeSpan.Zero : RetryTime, stop)
        )
        {
            if (ignored && Stopwatch.GetElapsedTime(start) > patience + node.Timing.Lease)
                node.Rejoin("a node with the right key does not answer this one");
            if (system.WhenTerminated.IsCompleted || node.MustRejoin.IsCompleted)
                return;
            ignored = false;
            var (storeAnswered, holder) = StoreHolder();
            var contacts = listed.Union(holder is null || !node.Options.ResumesStoredSweeps ? [] : [holder]).ToList();
            var obstacles = await Task.WhenAll(contacts.Select(contact => ObstacleAsync(contact, stop)));
            if (Array.IndexOf(obstacles, null) is >= 0 and var open)
            {
                ignored |= !await JoinThroughAsync(contacts[open], stop);
            }
            else if (storeAnswered && holder is null && Stopwatch.GetElapsedTime(start) >= patience && WinsStore())
            {
                await JoinThroughAsync(Self, stop);
            }
            else
            {
                Report(
                    contacts.Count == 0
                        ? "the store cannot be reached, or its last leader's lease has yet to run out"
                        : string.Join("; ", contacts.Zip(obstacles, (contact, why) => $"{contact} {why}"))
                );
            }
        }

        node.Log.Joined(node.Options.Role, Self, node.Options.Threads);
    }

    private (bool Answered, HostAndPort? Holder) StoreHolder()
    {
        (string Address, long Expires)? lease;
        try
        {
            lease = node.Options.Store?.Lease.Holder();
        }
        catch (Exception error) when (Database.IsOutage(error))
        {
            return (false, null);
        }

        var holder =
            lease is { Address: var address } && address != Self.ToString() ? HostAndPort.Parse(address) : null;

        // A lease that is renewed has a living holder, and a process that is here for one job joins no one.
        if (
            holder is not null
            && !node.Options.ResumesStoredSweeps
            && (firstExpiry ??= lease!.Value.Expires) != lease!.Value.Expires
        )
            throw new IOException(
                $"The store {node.Store.Database} is in use by the coordinator at {holder}. Talk to it with the 'bjc sweep' commands, without --store."
            );
        return (node.Options.Store is not null, holder);
    }

    /// <summary>Of coordinators that find a shared store free at once, only one may form the cluster.</summary>
    private bool WinsStore()
    {
        try
        {
            return node.Store.Database.Clock is null
                || node.Store.Lease.Claim(Self.ToString(), node.Timing.Lease) is not null;
        }
        catch (Exception error) when (Database.IsOutage(error))
        {
            return false;
        }
    }

    private async Task<bool> JoinThroughAsync(HostAndPort contact, CancellationToken stop)
    {
        cluster.Join(contact == Self ? cluster.SelfAddress : contact.ToAkka());
        for (var start = Stopwatch.GetTimestamp(); !IsMember && Stopwatch.GetElapsedTime(start) < JoinTime; )
            await Task.Delay(10, stop);
        return IsMember;
    }

    /// <summary>Why this contact cannot be joined through yet, or null.</summary>
    private async Task<string?> ObstacleAsync(HostAndPort contact, CancellationToken stop)
    {
        // It stays open until the contact has answered. Closed at once, it would look like a failed handshake there.
        using var probe = new TcpClient();
        if (await TlsObstacleAsync(probe, contact, stop) is { } obstacle)
            return obstacle;
        try
        {
            var hello = new Hello { Protocol = Versions.Own.Protocol, Streams = Versions.Own.Streams };
            var welcome = await system
                .ActorSelection(NodeActor.PathAt(contact.ToAkka()))
                .Ask<Welcome>(hello, AnswerTime, stop);
            var theirs = new Versions(welcome.Protocol, welcome.Streams);
            if (theirs != Versions.Own)
                throw new IOException(
                    $"{contact} has {theirs}, and this node has {Versions.Own}. Install the same version of bjc on both."
                );
            return welcome.InCluster ? null : "is in no cluster yet";
        }
        catch (AskTimeoutException)
        {
            ignored = true;
            return $"has the right key but does not answer. Check that this is the address it advertises, and that it can reach {Self}";
        }
    }

    /// <summary>Akka cannot say why a connection failed, and a handshake of our own can.</summary>
    private async Task<string?> TlsObstacleAsync(TcpClient client, HostAndPort contact, CancellationToken stop)
    {
        string? otherKey = null;
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stop);
        timeout.CancelAfter(AnswerTime);
        try
        {
            await client.ConnectAsync(contact.Host, contact.Port, timeout.Token);
            await using var tls = new SslStream(client.GetStream(), leaveInnerStreamOpen: true);
            var options = node.Options.Key.Pinned(fingerprint => otherKey = fingerprint);
            options.LocalCertificateSelectionCallback = (_, _, _, _, _) => node.Options.Key.Certificate;
            await tls.AuthenticateAsClientAsync(options, timeout.Token);
            return null;
        }
        catch (Exception error)
            when (error is SocketException or IOException or AuthenticationException
                || (error is OperationCanceledException && !stop.IsCancellationRequested)
            )
        {
            return otherKey is not null ? throw new IOException(node.Options.Key.Mismatch(contact, otherKey), error)
                : error is SocketException ? $"cannot be reached ({error.Message})"
                : "does not answer as a bjc node";
        }
    }

    private void Report(string reason)
    {
        if (reason != reported)
            node.Log.Waiting(reported = reason);
    }
}
