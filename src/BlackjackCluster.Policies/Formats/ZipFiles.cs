using System.IO.Compression;
using BlackjackCluster.Game;

namespace BlackjackCluster.Policies.Formats;

internal static class ZipFiles
{
    private const int MostParts = 2_000;

    /// <summary>The content of each part of the archive, by its name.</summary>
    public static Dictionary<string, byte[]> Unpack(byte[] bytes, string path)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(bytes));
            if (archive.Entries.Count > MostParts)
                throw new BadInputException($"{path}: it has more than {MostParts:N0} parts. {PolicyLimits.Advice}");
            Dictionary<string, byte[]> parts = [];
            long room = PolicyLimits.UnpackedBytes;
            foreach (var entry in archive.Entries)
            {
                if (entry.Length < 0 || entry.Length > room)
                    throw TooLarge(path);
                room -= entry.Length;
                parts[entry.FullName] = Read(entry);
            }

            return parts;
        }
        catch (Exception error)
            when (error is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw new BadInputException($"{path}: the archive is damaged or locked. Save it again. {error.Message}");
        }
    }

    private static BadInputException TooLarge(string path) =>
        new(
            $"{path}: unpacked, it is larger than the limit of {PolicyLimits.UnpackedBytes:N0} bytes. "
                + PolicyLimits.Advice
        );

    /// <summary>A stated size can be false, so this asks for one byte more than it promises.</summary>
    private static byte[] Read(ZipArchiveEntry entry)
    {
        using var packed = entry.Open();
        var content = new byte[entry.Length + 1];
        var count = packed.ReadAtLeast(content, content.Length, throwOnEndOfStream: false);
        return count < content.Length
            ? content[..count]
            : throw new InvalidDataException("A part is larger than its stated size.");
    }
}
