using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Sweeps.Learners;
using BlackjackCluster.Sweeps.Runs;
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
            answer.Bytes = UnsafeByteOperations.UnsafeWrap(Read(database));
        return new FileServed(Worker, answer);
    }

    private static bool IsSound(PutPiece put) =>
        put.Attachment is { Size: > 0 and <= AgentArchive.MostPackedBytes, Digest.Length: DigestLength } attachment
        && attachment.Digest.All(char.IsAsciiHexDigitLower)
        && put.Piece >= 0
        && put.Piece < attachment.Pieces
        && put.Bytes.Length <= Attachment.PieceBytes;

    private byte[] Read(Database database)
    {
        using var connection = database.Open();
        if (Request.HasGetBundlePiece)
            return connection.BundlePiece(Run.Sweep, Bundle, Request.GetBundlePiece);
        return Stored is null ? [] : connection.Piece(Run, Stored, Request.GetPiece);
    }
}
