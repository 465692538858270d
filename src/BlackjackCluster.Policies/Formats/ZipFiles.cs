using System.IO.Compression;
using BlackjackCluster.Game;

namespace BlackjackCluster.Policies.Formats;

internal static class ZipFiles
{
    private const int MostParts = 2_000;

    /// <summary>Each part by its name. The limit is held against what comes out, since stated sizes can lie.</summary>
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
                var content = ReadAtMost(entry, room) ?? throw TooLarge(path);
                room -= content.Length;
                parts[entry.FullName] = content;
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

    private static byte[]? ReadAtMost(ZipArchiveEntry entry, long limit)
    {
        if (entry.Length > limit)
            return null;
        using var packed = entry.Open();
        using var content = new MemoryStream();
        var block = new byte[1 << 14];
        for (var count = packed.Read(block); count > 0 && content.Length <= limit; count = packed.Read(block))
            content.Write(block, 0, count);
        return content.Length <= limit ? content.ToArray() : null;
    }
}
