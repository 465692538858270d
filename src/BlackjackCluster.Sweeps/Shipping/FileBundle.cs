using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using Google.Protobuf;

namespace BlackjackCluster.Sweeps.Shipping;

/// <summary>
/// The files that one command ships. They are stored and sent as a <see cref="FileListing"/> and their separate
/// contents, so that edits of a script, and entries that name the same data, share all that they have in common.
/// </summary>
internal sealed class FileBundle
{
    /// <summary>For all the files of one sweep together.</summary>
    public const int MostBytes = 64 << 20;

    public const int MostFiles = 5000;

    /// <exception cref="InvalidDataException">The files are past a limit, or cannot lie in one folder.</exception>
    public FileBundle(IEnumerable<ShippedFile> files)
    {
        Files = [.. files.Take(MostFiles + 1).OrderBy(file => file.Name, StringComparer.Ordinal)];
        var names = Files.Select(file => file.Name).ToHashSet();
        Require(Files.Count <= MostFiles, $"they are more than {MostFiles:N0}");
        Require(Files.Sum(file => (long)file.Content.Length) <= MostBytes, $"they are over {MostBytes >> 20} MiB");
        Require(names.All(ShippedFile.IsSafeName), "a name leads out of its folder");
        Require(names.Count == Files.Count, "a name is repeated");
        Require(!Files.SelectMany(file => file.Folders).Any(names.Contains), "a name is both a file and a folder");
        Digest = DigestOf(Files);
    }

    /// <summary>The bundle of a command that ships nothing.</summary>
    public static FileBundle Empty { get; } = new([]);

    /// <summary>In the order of their names.</summary>
    public IReadOnlyList<ShippedFile> Files { get; }

    /// <summary>The SHA-256 of the files' names, executable bits and contents, in hex.</summary>
    public string Digest { get; }

    public FileListing Listing =>
        new()
        {
            Files =
            {
                Files.Select(file => new ListedFile
                {
                    Name = file.Name,
                    IsExecutable = file.IsExecutable,
                    Size = file.Content.Length,
                    Digest = file.Digest,
                }),
            },
        };

    /// <exception cref="InvalidDataException">The bytes are no listing.</exception>
    public static FileListing ParseListing(byte[] bytes)
    {
        try
        {
            return FileListing.Parser.ParseFrom(bytes);
        }
        catch (InvalidProtocolBufferException)
        {
            throw Unusable("their list is damaged");
        }
    }

    /// <summary>Puts a bundle together again. <paramref name="contentOf"/> gives the bytes that have a digest.</summary>
    /// <exception cref="InvalidDataException">A content is missing or damaged.</exception>
    public static FileBundle Of(FileListing listing, Func<string, byte[]?> contentOf) =>
        new(
            listing.Files.Select(listed =>
                new ShippedFile(listed.Name, listed.IsExecutable, contentOf(listed.Digest) ?? []) is var file
                && file.Digest == listed.Digest
                    ? file
                    : throw Unusable("one of them is missing or damaged")
            )
        );

    /// <summary>Config ids and results folders record this digest, so the bytes that it is taken of never change.</summary>
    private static string DigestOf(IEnumerable<ShippedFile> files)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData([1]);
        foreach (var file in files)
        {
            AppendCounted(Encoding.UTF8.GetBytes(file.Name));
            hash.AppendData([(byte)(file.IsExecutable ? 1 : 0)]);
            AppendCounted(file.Content);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());

        void AppendCounted(byte[] bytes)
        {
            Span<byte> length = stackalloc byte[sizeof(int)];
            BinaryPrimitives.WriteInt32LittleEndian(length, bytes.Length);
            hash.AppendData(length);
            hash.AppendData(bytes);
        }
    }

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
            throw Unusable(otherwise);
    }

    private static InvalidDataException Unusable(string cause) => new($"The shipped files cannot be used: {cause}.");
}
