using System.Buffers.Binary;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;

namespace BlackjackCluster.Sweeps.Shipping;

/// <param name="Name">Its path from the sweep file's folder, with <c>/</c> between the parts.</param>
/// <param name="IsExecutable">Whether its owner may run it.</param>
/// <param name="Content">Its bytes.</param>
internal sealed record ShippedFile(string Name, bool IsExecutable, ReadOnlyMemory<byte> Content);

/// <summary>
/// A command's files as one string of bytes: a format number, then each file's name, executable bit and content in
/// the order of the names, all under gzip. The digest is taken before compression, so no library's version moves it.
/// A bundle that is damaged or past a limit throws <see cref="InvalidDataException"/>.
/// </summary>
internal static class FileBundle
{
    /// <summary>For all the bundles of one sweep together.</summary>
    public const int MostUnpackedBytes = 64 << 20;

    /// <summary>Files that do not compress grow by their names, and by a little more.</summary>
    public const int MostPackedBytes = MostUnpackedBytes + (8 << 20);

    public const int MostFiles = 5000;

    private const int MostNameBytes = 1024;
    private const byte Format = 1;

    /// <summary>A file's name with its length, its executable bit, and its content's length.</summary>
    private const int MostHeaderBytes = sizeof(int) + MostNameBytes + 1 + sizeof(int);

    private const UnixFileMode ReadAndWrite = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    /// <summary>The bundle of a command that ships nothing.</summary>
    public static byte[] Empty { get; } = Pack([]);

    public static string EmptyDigest { get; } = DigestOf(Empty);

    /// <summary>Whether a name stays inside the folder that it is unpacked to, on any system.</summary>
    public static bool IsSafeName(string name) =>
        Encoding.UTF8.GetByteCount(name) <= MostNameBytes
        && !name.Any(letter => char.IsControl(letter) || letter is '\\' or ':')
        && name.Split('/').All(part => part is not ("" or "." or ".."));

    public static byte[] Pack(IEnumerable<ShippedFile> files)
    {
        using var packed = new MemoryStream();
        using (var writer = new BinaryWriter(new GZipStream(packed, CompressionLevel.Optimal, leaveOpen: true)))
        {
            writer.Write(Format);
            foreach (var file in files.OrderBy(file => file.Name, StringComparer.Ordinal))
            {
                var name = Encoding.UTF8.GetBytes(file.Name);
                writer.Write(name.Length);
                writer.Write(name);
                writer.Write(file.IsExecutable);
                writer.Write(file.Content.Length);
                writer.Write(file.Content.Span);
            }
        }

        return packed.ToArray();
    }

    /// <summary>The SHA-256 of the files' names, executable bits and contents, in hex.</summary>
    public static string DigestOf(byte[] bundle)
    {
        var plain = Decompress(bundle);
        Parse(plain);
        return Convert.ToHexStringLower(SHA256.HashData(plain.Span));
    }

    public static IReadOnlyList<ShippedFile> Read(byte[] bundle) => Parse(Decompress(bundle));

    /// <summary>Checks the whole bundle before it writes anything. It replaces no file and follows no link.</summary>
    public static void Unpack(byte[] bundle, string folder)
    {
        var files = Read(bundle);
        Directory.CreateDirectory(folder);
        foreach (var file in files)
        {
            foreach (var parent in ParentsOf(file.Name))
            {
                if (Directory.CreateDirectory(Path.Combine(folder, parent)).LinkTarget is not null)
                    throw new IOException($"{Path.Combine(folder, parent)} is a link, so no file is shipped into it.");
            }

            var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
            if (!OperatingSystem.IsWindows())
                options.UnixCreateMode = file.IsExecutable ? ReadAndWrite | UnixFileMode.UserExecute : ReadAndWrite;
            using var stream = new FileStream(Path.Combine(folder, file.Name), options);
            stream.Write(file.Content.Span);
        }
    }

    private static ReadOnlyMemory<byte> Decompress(byte[] bundle)
    {
        Require(bundle.Length <= MostPackedBytes, $"it is larger than {MostPackedBytes >> 20} MiB");
        Require(bundle.Length >= sizeof(uint), "it is cut short");

        // gzip ends with the unpacked size. Asking for one byte more shows whether that is true.
        var size = BinaryPrimitives.ReadUInt32LittleEndian(bundle.AsSpan(^sizeof(uint)..));
        var fits = size <= MostUnpackedBytes + (MostFiles * MostHeaderBytes);
        Require(fits, $"it is cut short, or unpacks to more than {MostUnpackedBytes >> 20} MiB");
        var plain = new byte[size + 1];
        using var gzip = new GZipStream(new MemoryStream(bundle), CompressionMode.Decompress);
        Require(gzip.ReadAtLeast(plain, plain.Length, throwOnEndOfStream: false) == size, "its size is wrong");
        return plain.AsMemory(0, (int)size);
    }

    private static List<ShippedFile> Parse(ReadOnlyMemory<byte> rest)
    {
        Require(Take(1).Span[0] == Format, "its format is unknown");
        List<ShippedFile> files = [];
        HashSet<string> names = [];
        while (!rest.IsEmpty)
        {
            var name = Encoding.UTF8.GetString(TakeCounted().Span);
            Require(IsSafeName(name), "a name leads out of its folder");
            Require(names.Add(name), "a name is repeated");
            Require(names.Count <= MostFiles, $"it has more than {MostFiles:N0} files");
            var isExecutable = Take(1).Span[0] != 0;
            files.Add(new ShippedFile(name, isExecutable, TakeCounted()));
        }

        Require(!names.SelectMany(ParentsOf).Any(names.Contains), "a name is both a file and a folder");
        var bytes = files.Sum(file => file.Content.Length);
        Require(bytes <= MostUnpackedBytes, $"it unpacks to more than {MostUnpackedBytes >> 20} MiB");
        return files;

        ReadOnlyMemory<byte> TakeCounted() => Take(BinaryPrimitives.ReadInt32LittleEndian(Take(sizeof(int)).Span));

        ReadOnlyMemory<byte> Take(int count)
        {
            Require(count >= 0 && count <= rest.Length, "it is cut short");
            var taken = rest[..count];
            rest = rest[count..];
            return taken;
        }
    }

    /// <summary>For <c>a/b/c</c>, <c>a</c> and then <c>a/b</c>.</summary>
    private static IEnumerable<string> ParentsOf(string name) =>
        name.Index().Where(letter => letter.Item == '/').Select(slash => name[..slash.Index]);

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
            throw new InvalidDataException($"The bundle of shipped files cannot be used: {otherwise}.");
    }
}
