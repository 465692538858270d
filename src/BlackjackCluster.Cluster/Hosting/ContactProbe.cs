using System.Collections.Concurrent;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using Akka.Actor;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Simulators;

namespace BlackjackCluster.Cluster.Hosting;

/// <summary>What a contact has said.</summary>
/// <param name="Contact">Who was asked.</param>
/// <param name="Obstacle">Why it cannot be joined through yet, or null.</param>
/// <param name="Ignores">Whether it has the right key, and yet no answer came.</param>
internal sealed record ContactAnswer(HostAndPort Contact, string? Obstacle, bool Ignores = false);

/// <summary>Asks a node whether this one can join through it.</summary>
internal sealed class ContactProbe(ActorSystem system, NodeContext node)
{
    private static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(4);

    private readonly ConcurrentDictionary<HostAndPort, bool> reported = [];

    private HostAndPort Self => HostAndPort.Of(Akka.Cluster.Cluster.Get(system).SelfAddress);

    /// <exception cref="IOException">It has another key or version.</exception>
    public async Task<ContactAnswer> AskAsync(HostAndPort contact, CancellationToken stop)
    {
        // It stays open until the contact has answered. Closed at once, it would look like a failed handshake there.
        using var client = new TcpClient();
        if (await TlsObstacleAsync(client, contact, stop) is { } obstacle)
            return new ContactAnswer(contact, obstacle);
        try
        {
            var welcome = await system
                .ActorSelection(NodeActor.PathAt(contact.ToAkka()))
                .Ask<Welcome>(Versions.Own.ToHello(), AnswerTime, stop);

            // Akka would soon log an error about a connection that says nothing.
            client.Close();
            Versions.Of(welcome).RequireOwn(contact);
            if (!welcome.InCluster)
                return new ContactAnswer(contact, "is in no cluster yet");
            var outOfReach = await Admission.OutOfReachAsync(system, contact.ToAkka()).WaitAsync(stop);
            foreach (var member in outOfReach.Where(member => reported.TryAdd(member, true)))
                node.Log.BrokenLink(Self, member);
            var broken = $"has members that this node cannot reach: {string.Join(", ", outOfReach)}";
            return new ContactAnswer(contact, outOfReach.Count == 0 ? null : broken);
        }
        catch (AskTimeoutException)
        {
            return new ContactAnswer(
                contact,
                "has the right key but does not answer. "
                    + $"Check that this is the address it advertises, and that it can reach {Self}. "
                    + "A worker that cannot be reached needs --connect in place of --join",
                Ignores: true
            );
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
        catch (SocketException error)
        {
            return $"cannot be reached ({error.Message})";
        }
        catch (Exception error) when (error is IOException or AuthenticationException or OperationCanceledException)
        {
            stop.ThrowIfCancellationRequested();
            if (otherKey is not null)
                throw new IOException(node.Options.Key.Mismatch(contact, otherKey), error);
            return "does not answer as a bjc node";
        }
    }
}
