using BlackjackCluster.Sweeps.Shipping;
using CsCheck;

namespace BlackjackCluster.Tests.Sweeps;

public sealed class FileBundleTests
{
    private static readonly FileBundle Sound = new([new("c", false, [.. "two"u8]), new("a/b", true, [.. "one"u8])]);

    [Theory]
    [InlineData("../escaped")]
    [InlineData("/escaped")]
    [InlineData("a/../../escaped")]
    [InlineData("..\\escaped")]
    [InlineData("")]
    [InlineData("good")]
    [InlineData("good/below")]
    public void A_bad_name_is_refused(string name) =>
        Assert.Throws<InvalidDataException>(() => new FileBundle([new("good", false, [1]), new(name, false, [1])]));

    [Fact]
    public void One_content_under_many_names_cannot_pass_the_limit()
    {
        var content = new byte[1 << 20];
        var files = Enumerable.Range(0, 65).Select(number => new ShippedFile($"{number}", false, content));
        Assert.Contains("64 MiB", Assert.Throws<InvalidDataException>(() => new FileBundle(files)).Message);
    }

    [Fact]
    public void A_damaged_shipment_is_refused_or_has_the_digest_of_what_it_holds()
    {
        var shipment = Shipment.Of([Sound]);
        var parts = shipment.Listings.Concat(shipment.Contents).ToArray();
        Gen.Select(Gen.Int[0, parts.Length - 1], Gen.Int[0, 1000], Gen.Byte)
            .Seeded()
            .Sample(
                (part, place, value) =>
                {
                    var damaged = Array.ConvertAll(parts, bytes => bytes.ToArray());
                    damaged[part][place % damaged[part].Length] = value;
                    FileBundle? bundle = null;
                    var sent = new Shipment(damaged[..1], damaged[1..]);
                    if (Record.Exception(() => bundle = sent.Unpack(_ => null).Single()) is { } error)
                        Assert.IsType<InvalidDataException>(error);
                    else
                        Assert.Equal(bundle!.Listing.Equals(Sound.Listing), bundle.Digest == Sound.Digest);
                },
                iter: 500
            );
    }
}
