using Akka.Actor;
using Akka.Event;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Sweeps.Learners;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Shipping;
using Google.Protobuf;
using Google.Protobuf.Collections;

namespace BlackjackCluster.Cluster.Simulators;

/// <summary>Asks the node's actor to send this to the lease's leader.</summary>
internal sealed record FileCall(FileRequest Request, TaskCompletionSource<FileAnswer> Answer) : IDeadLetterSuppression;

/// <summary>Reaches the store through the leader, for one lease. It blocks the simulator's own thread.</summary>
internal sealed class LeaderFiles(IActorRef node, FileTraffic traffic, long lease, CancellationToken abandon)
    : IRunFiles
{
    /// <summary>A message can be lost without the lease being lost, and asking twice does no harm.</summary>
    private static readonly TimeSpan AskAgainAfter = TimeSpan.FromSeconds(15);

    private long requests;

    public FileBundle Bundle(string digest) =>
        digest == FileBundle.Empty.Digest
            ? FileBundle.Empty
            : traffic.Bundle(digest, known => FetchBundle(digest, known));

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
            Ask(new FileRequest { GetPiece = piece, Attachment = attachment })[0].WriteTo(file);
    }

    /// <summary>Asks only for the contents that are not among the <paramref name="known"/> ones, and adds them there.</summary>
    private FileBundle FetchBundle(string digest, Dictionary<string, byte[]> known)
    {
        using var listed = new MemoryStream();
        for (var piece = 0; listed.Length == (long)piece * Attachment.PieceBytes; piece++)
            Ask(new FileRequest { GetListingPiece = piece })[0].WriteTo(listed);
        try
        {
            var listing = FileBundle.ParseListing(listed.ToArray());
            var fetched = FetchContents(listing, known.ContainsKey);
            var bundle = FileBundle.Of(listing, content => known.GetValueOrDefault(content) ?? fetched[content]);
            if (bundle.Digest != digest)
                throw new InvalidDataException();
            foreach (var file in bundle.Files)
                known[file.Digest] = file.Content;
            return bundle;
        }
        catch (InvalidDataException)
        {
            throw LearnerException.OfRun("The store has lost the command's files. Submit the sweep again.");
        }
    }

    private Dictionary<string, byte[]> FetchContents(FileListing listing, Func<string, bool> isKnown)
    {
        var files = listing
            .Files.Index()
            .Where(file => !isKnown(file.Item.Digest))
            .DistinctBy(file => file.Item.Digest)
            .ToList();
        var contents = files.ToDictionary(file => file.Item.Digest, file => new byte[file.Item.Size]);
        Queue<ContentPiece> wanted = new(
            from file in files
            from piece in Enumerable.Range(0, Attachment.PiecesOf(file.Item.Size))
            select new ContentPiece { File = file.Index, Piece = piece }
        );
        while (wanted.Count > 0)
        {
            foreach (var bytes in Ask(new FileRequest { GetContents = new ContentPieces { Pieces = { wanted } } }))
            {
                var place = wanted.Dequeue();
                bytes.CopyTo(contents[listing.Files[place.File].Digest], place.Piece * Attachment.PieceBytes);
            }
        }

        return contents;
    }

    /// <summary>It waits for as long as the lease lasts. If the store is down, the sweep's status says so.</summary>
    private RepeatedField<ByteString> Ask(FileRequest request)
    {
        request.Lease = lease;
        request.Number = ++requests;
        var call = new FileCall(request, new TaskCompletionSource<FileAnswer>());
        traffic.PiecesInFlight.Wait(abandon);
        try
        {
            do node.Tell(call, ActorRefs.NoSender);
            while (!call.Answer.Task.Wait(AskAgainAfter, abandon));
            return call.Answer.Task.Result.Pieces;
        }
        finally
        {
            traffic.PiecesInFlight.Release();
        }
    }
}
