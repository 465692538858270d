using System.Data.Common;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Shipping;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.Storage;

/// <summary>
/// Reads and writes one sweep's shipped files. Each distinct content and each bundle's listing is stored once, in
/// pieces, under a key that is made from its digest.
/// </summary>
internal sealed class StoredFiles(DbConnection connection, string sweep)
{
    private const string OfKey = "FROM bjc_files WHERE sweep = @p0 AND digest = @p1";

    /// <summary>Those of these contents' digests that the store does not have.</summary>
    public IEnumerable<string> Lacking(IEnumerable<string> digests) =>
        digests.Distinct().Where(digest => connection.Scalar($"SELECT 1 {OfKey}", sweep, ContentKey(digest)) is null);

    public bool HasWhole(string bundle) =>
        Listing(bundle) is { } listing && !Lacking(listing.Files.Select(file => file.Digest)).Any();

    public FileListing? Listing(string bundle) =>
        Read(ListingKey(bundle)) is { } bytes ? FileBundle.ParseListing(bytes) : null;

    public byte[]? Content(string digest) => Read(ContentKey(digest));

    /// <summary>Format 2 stored a bundle whole, under its bare digest.</summary>
    public FileBundle? Bundle(string digest) =>
        Listing(digest) is { } listing ? FileBundle.Of(listing, Content)
        : Read(digest) is { } packed ? OldFormats.ParseBundle(packed)
        : null;

    /// <summary>Empty if there is none.</summary>
    public byte[] ListingPiece(string bundle, int piece) => Piece(ListingKey(bundle), piece);

    /// <summary>Empty if there is none.</summary>
    public byte[] ContentPiece(string digest, int piece) => Piece(ContentKey(digest), piece);

    /// <summary>It needs a transaction, so that no key is ever seen with only some of its pieces.</summary>
    public void Put(FileBundle bundle)
    {
        foreach (var file in bundle.Files)
            Put(ContentKey(file.Digest), file.Content);
        Put(ListingKey(bundle.Digest), bundle.Listing.ToByteArray());
    }

    /// <summary>The keys of all that these bundles do not need.</summary>
    public List<string> KeysUnusedBy(IEnumerable<string> bundles)
    {
        var used = bundles.SelectMany(bundle =>
            Listing(bundle)?.Files.Select(file => ContentKey(file.Digest)).Append(ListingKey(bundle)) ?? [bundle]
        );
        var stored = connection.Query(
            "SELECT DISTINCT digest FROM bjc_files WHERE sweep = @p0",
            row => row.GetString(0),
            sweep
        );
        return [.. stored.Except(used)];
    }

    public void Delete(string key) => connection.Execute($"DELETE {OfKey}", sweep, key);

    private static string ListingKey(string bundle) => $"listing:{bundle}";

    private static string ContentKey(string digest) => $"content:{digest}";

    private byte[] Piece(string key, int piece) =>
        connection.Scalar($"SELECT bytes {OfKey} AND piece = @p2", sweep, key, piece) as byte[] ?? [];

    private byte[]? Read(string key)
    {
        var pieces = connection.Query(
            $"SELECT bytes {OfKey} ORDER BY piece",
            row => row.GetFieldValue<byte[]>(0),
            sweep,
            key
        );
        return pieces.Count == 0 ? null : [.. pieces.SelectMany(piece => piece)];
    }

    /// <summary>An empty file has one empty piece, by which the store knows it.</summary>
    private void Put(string key, byte[] bytes)
    {
        const string Insert = "INSERT INTO bjc_files VALUES (@p0, @p1, @p2, @p3) ON CONFLICT DO NOTHING";
        for (var start = 0; start == 0 || start < bytes.Length; start += Attachment.PieceBytes)
        {
            var piece = bytes[start..Math.Min(bytes.Length, start + Attachment.PieceBytes)];
            if (connection.Execute(Insert, sweep, key, start / Attachment.PieceBytes, piece) == 0)
                return;
        }
    }
}
