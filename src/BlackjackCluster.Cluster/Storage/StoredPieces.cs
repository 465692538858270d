using System.Data.Common;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Cluster.Storage;

/// <summary>A run, as the store's tables name it.</summary>
internal readonly record struct RunKey(string Sweep, string Config, long Seed);

/// <summary>The statements for the pieces of runs' attachments.</summary>
internal static class StoredPieces
{
    private const string OfRun = "sweep = @p0 AND config = @p1 AND seed = @p2";
    private const string OfAttachment = $"{OfRun} AND generations = @p3 AND digest = @p4";

    /// <summary>Empty if there is none.</summary>
    public static byte[] Piece(this DbConnection connection, RunKey run, Attachment attachment, int piece) =>
        connection.Scalar(
            $"SELECT bytes FROM bjc_pieces WHERE {OfAttachment} AND piece = @p5",
            [.. KeyOf(run, attachment.Progress, attachment.Digest), piece]
        ) as byte[]
        ?? [];

    public static bool HasAllPieces(this DbConnection connection, RunKey run, Attachment attachment) =>
        (long?)
            connection.Scalar(
                $"SELECT count(*) FROM bjc_pieces WHERE {OfAttachment}",
                KeyOf(run, attachment.Progress, attachment.Digest)
            ) == attachment.Pieces;

    public static void PutPiece(
        this DbConnection connection,
        RunKey run,
        Attachment attachment,
        int piece,
        byte[] bytes
    ) =>
        connection.Execute(
            "INSERT INTO bjc_pieces VALUES (@p0, @p1, @p2, @p3, @p4, @p5, @p6) ON CONFLICT DO NOTHING",
            [.. KeyOf(run, attachment.Progress, attachment.Digest), piece, bytes]
        );

    /// <summary>
    /// Deletes the pieces that no row of the run refers to, but for those of a checkpoint still to come.
    /// </summary>
    public static void DeleteUnusedPieces(this DbConnection connection, RunKey run, long upToProgress)
    {
        var records = connection.Query(
            $"SELECT record FROM bjc_runs WHERE {OfRun}",
            row => row.GetFieldValue<byte[]>(0),
            [run.Sweep, run.Config, run.Seed]
        );
        var used = records.SelectMany(AttachmentsOf).Select(known => (known.Progress, known.Digest));
        var stored = connection.Query(
            $"SELECT DISTINCT generations, digest FROM bjc_pieces WHERE {OfRun} AND generations <= @p3",
            row => (Progress: row.GetInt64(0), Digest: row.GetString(1)),
            [run.Sweep, run.Config, run.Seed, upToProgress]
        );
        foreach (var (generations, digest) in stored.Except(used))
            connection.Execute($"DELETE FROM bjc_pieces WHERE {OfAttachment}", KeyOf(run, generations, digest));
    }

    private static object[] KeyOf(RunKey run, long generations, string digest) =>
        [run.Sweep, run.Config, run.Seed, generations, digest];

    private static IEnumerable<Attachment> AttachmentsOf(byte[] bytes)
    {
        try
        {
            var record = RunRecord.Parser.ParseFrom(bytes);
            return new[] { record.Attachment, record.OutputFiles }.OfType<Attachment>();
        }
        catch (Google.Protobuf.InvalidProtocolBufferException)
        {
            // Nothing can resume from a damaged row, so its pieces are of no use.
            return [];
        }
    }
}
