using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Sweeps.Learners;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Shipping;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.Coordination;

/// <summary>A worker's request, with all that it may touch: the files of the run that it holds a lease on.</summary>
internal sealed record ServeFile(string Worker, FileRequest Request, RunKey Run, string Bundle, Attachment? Stored)
    : StoreJob
{
    private const int DigestLength = 64;

    /// <summary>The agent and the output files. Each has a bounded size, so no worker can fill the store.</summary>
    private const int MostUploads = 2;

    /// <summary>Null for a request that the lease does not cover.</summary>
    public static ServeFile? For(Lease? lease, FileRequest request)
    {
        if (lease?.Run is not { Config.Command: { } command } run)
            return null;
        if (request.PutPiece is { } put)
        {
            if (!IsSound(put) || (lease.Uploads.Count == MostUploads && !lease.Uploads.Contains(put.Attachment)))
                return null;
            lease.Uploads.Add(put.Attachment);
            run.HasPieces = true;
        }

        var key = new RunKey(run.Sweep.Name, run.Config.Id, run.Seed);
        var record = run.Checkpoint?.Record;
        Attachment?[] own = [record?.Attachment, record?.OutputFiles];
        var stored = own.Contains(request.Attachment) ? request.Attachment : null;
        return new ServeFile(lease.Worker.Id, request, key, command.Digest, stored);
    }

    public FileServed CarryOut(Database database, RunWriter writer)
    {
        var answer = new FileAnswer { Lease = Request.Lease, Number = Request.Number };
        if (Request.PutPiece is { } put)
            writer.Fenced(connection => connection.PutPiece(Run, put.Attachment, put.Piece, put.Bytes.ToByteArray()));
        else
            answer.Pieces.Add(Read(database).Select(piece => UnsafeByteOperations.UnsafeWrap(piece)));
        return new FileServed(Worker, answer);
    }

    private static bool IsSound(PutPiece put) =>
        put.Attachment is { Size: > 0 and <= AgentArchive.MostPackedBytes, Digest.Length: DigestLength } attachment
        && attachment.Digest.All(char.IsAsciiHexDigitLower)
        && put.Piece >= 0
        && put.Piece < attachment.Pieces
        && put.Bytes.Length <= Attachment.PieceBytes;

    private List<byte[]> Read(Database database)
    {
        using var connection = database.Open();
        var files = new StoredFiles(connection, Run.Sweep);
        if (Request.HasGetListingPiece)
            return [files.ListingPiece(Bundle, Request.GetListingPiece)];
        if (Request.GetContents is { } wanted)
            return [.. FirstOf(wanted, files)];
        return [Stored is null ? [] : connection.Piece(Run, Stored, Request.GetPiece)];
    }

    /// <summary>Small files share an answer, so that thousands of them do not cost a round trip each.</summary>
    private IEnumerable<byte[]> FirstOf(ContentPieces wanted, StoredFiles files)
    {
        var listed = files.Listing(Bundle)?.Files ?? [];
        var bytes = 0;
        foreach (var asked in wanted.Pieces.Take(FileBundle.MostFiles).TakeWhile(_ => bytes < Attachment.PieceBytes))
        {
            var piece = listed.ElementAtOrDefault(asked.File) is { } file
                ? files.ContentPiece(file.Digest, asked.Piece)
                : [];
            bytes += piece.Length;
            yield return piece;
        }
    }
}
