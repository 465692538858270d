using Google.Protobuf;

namespace BlackjackCluster.Sweeps.Shipping;

/// <summary>A sweep's files on their way to a coordinator.</summary>
/// <param name="Listings">A <see cref="FileListing"/> for each bundle.</param>
/// <param name="Contents">Each distinct content that the coordinator lacks.</param>
internal sealed record Shipment(IReadOnlyList<byte[]> Listings, IReadOnlyList<byte[]> Contents)
{
    public static Shipment None { get; } = new([], []);

    /// <summary>The digests of all the contents that a sweep ships.</summary>
    public static IEnumerable<string> DigestsOf(IEnumerable<FileBundle> bundles) =>
        bundles.SelectMany(bundle => bundle.Files).Select(file => file.Digest).Distinct();

    /// <summary>Packs the listings, and the contents that have the <paramref name="lacking"/> digests, or else all.</summary>
    public static Shipment Of(IEnumerable<FileBundle> bundles, IEnumerable<string>? lacking = null) =>
        new(
            [.. bundles.Select(bundle => bundle.Listing.ToByteArray())],
            [
                .. bundles
                    .SelectMany(bundle => bundle.Files)
                    .IntersectBy(lacking ?? DigestsOf(bundles), file => file.Digest)
                    .Select(file => file.Content),
            ]
        );

    /// <summary>Puts the bundles together. <paramref name="stored"/> is asked once for each content that was not sent.</summary>
    /// <exception cref="InvalidDataException">A listing is damaged, or a content is missing.</exception>
    public IEnumerable<FileBundle> Unpack(Func<string, byte[]?> stored)
    {
        Dictionary<string, byte[]?> known = [];
        foreach (var content in Contents)
            known[ShippedFile.DigestOf(content)] = content;
        return Listings.Select(listing =>
            FileBundle.Of(FileBundle.ParseListing(listing), digest =>
                known.TryGetValue(digest, out var content) ? content : known[digest] = stored(digest)
            )
        );
    }
}
