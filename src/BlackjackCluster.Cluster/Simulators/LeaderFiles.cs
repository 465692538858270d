using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Event;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Sweeps.Learners;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Shipping;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.Simulators;

/// <summary>Asks the node's actor to send this to the lease's leader.</summary>
internal sealed record FileCall(FileRequest Request, TaskCompletionSource<ByteString> Answer) : IDeadLetterSuppression;

/// <summary>What the simulators of one node share of their traffic in files.</summary>
internal sealed class FileTraffic : IDisposable
{
    private const long MostKeptBytes = 256 << 20;

    private readonly ConcurrentDictionary<string, byte[]> bundles = [];
    private readonly Lock fetching = new();

    /// <summary>Akka's heartbeats share the connection, so only so many pieces may be ahead of them.</summary>
    public SemaphoreSlim PiecesInFlight { get; } = new(2);

    public byte[] Bundle(string digest, Func<byte[]> fetch)
    {
        if (bundles.TryGetValue(digest, out var known))
            return known;
        lock (fetching)
        {
            if (bundles.Values.Sum(bundle => (long)bundle.Length) > MostKeptBytes)
                bundles.Clear();
            return bundles.GetOrAdd(digest, _ => fetch());
        }
    }

    public void Dispose() => PiecesInFlight.Dispose();
}

/// <summary>Reaches the store through the leader, for one lease. It blocks the simulator's own thread.</summary>
internal sealed class LeaderFiles(IActorRef node, FileTraffic traffic, long lease, CancellationToken abandon)
    : IRunFiles
{
    /// <summary>A message can be lost without the lease being lost, and asking twice does no harm.</summary>
    private static readonly TimeSpan AskAgainAfter = TimeSpan.FromSeconds(15);

    private long requests;

    public byte[] Bundle(string digest) =>
        digest == FileBundle.EmptyDigest ? FileBundle.Empty : traffic.Bundle(digest, () => FetchBundle(digest));

    public void Upload(Attachment attachment, string path)
    {
        using var file = File.OpenRead(path);
        for (var piece = 0; piece < attachment.Pieces; piece++)
        {
            var bytes = new byte[Math.Min(Attachment.PieceBytes, file.Length - file.Position)];
            file.ReadExactly(bytes);
            var put = new PutPiece
            {
                Attachment = attachment,
                Piece = piece,
                Bytes = UnsafeByteOperations.UnsafeWrap(bytes),
            };
            Ask(new FileRequest { PutPiece = put });
        }
    }

    public void Download(Attachment attachment, string path)
    {
        using var file = File.Create(path);
        for (var piece = 0; piece < attachment.Pieces; piece++)
            Ask(new FileRequest { GetPiece = piece, Attachment = attachment }).WriteTo(file);
    }

    private byte[] FetchBundle(string digest)
    {
        using var fetched = new MemoryStream();
        for (var piece = 0; fetched.Length == (long)piece * Attachment.PieceBytes; piece++)
            Ask(new FileRequest { GetBundlePiece = piece }).WriteTo(fetched);
        var bundle = fetched.ToArray();
        if (bundle.Length == 0 || FileBundle.DigestOf(bundle) != digest)
            throw LearnerException.OfRun("The store has lost the command's files. Submit the sweep again.");
        return bundle;
    }

    /// <summary>It waits for as long as the lease lasts. If the store is down, the sweep's status says so.</summary>
    private ByteString Ask(FileRequest request)
    {
        request.Lease = lease;
        request.Number = ++requests;
        var call = new FileCall(request, new TaskCompletionSource<ByteString>());
        traffic.PiecesInFlight.Wait(abandon);
        try
        {
            do node.Tell(call, ActorRefs.NoSender);
            while (!call.Answer.Task.Wait(AskAgainAfter, abandon));
            return call.Answer.Task.Result;
        }
        finally
        {
            traffic.PiecesInFlight.Release();
        }
    }
}
