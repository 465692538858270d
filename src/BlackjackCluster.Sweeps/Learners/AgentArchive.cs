using System.IO.Compression;

namespace BlackjackCluster.Sweeps.Learners;

/// <summary>What a learner has saved or written, as one zip file. bjc never looks inside the files.</summary>
internal static class AgentArchive
{
    public const long MostBytes = 256 << 20;

    /// <summary>With the names and headers of the most files.</summary>
    public const long MostPackedBytes = MostBytes + (8 << 20);

    public const int MostFiles = 10_000;

    private static readonly DateTimeOffset NoTime = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static string Limits => $"the limit of {MostBytes >> 20} MiB in {MostFiles:N0} files";

    /// <summary>Packs the folder that an agent saved itself to. If that is empty, there is no file.</summary>
    /// <exception cref="LearnerException">The folder is past a limit, or holds a link.</exception>
    public static void Pack(string folder, string path)
    {
        var entries = EntriesOf(new DirectoryInfo(folder)).Take(MostFiles + 1).ToList();
        if (entries.Find(entry => entry.LinkTarget is not null) is { } link)
            throw LearnerException.OfAnswer($"The agent saved a link, '{link.Name}'. Save the file itself.");
        if (!IsWithinLimits(entries))
            throw LearnerException.OfAnswer(
                $"The agent's checkpoint is over {Limits}. Keep less, or save it compressed."
            );
        Pack(folder, entries, path);
    }

    /// <summary>All that is below a folder, each folder before its content. No link is followed.</summary>
    public static IEnumerable<FileSystemInfo> EntriesOf(DirectoryInfo folder, string? skippedName = null)
    {
        foreach (var entry in folder.EnumerateFileSystemInfos().Where(entry => entry.Name != skippedName))
        {
            // .NET lists such a name with a replacement character, and then cannot find the file by it.
            if (entry.Name.Contains('\uFFFD') && !Path.Exists(entry.FullName))
                throw LearnerException.OfRun($"The run wrote '{entry.Name}', whose name is not UTF-8. Rename it.");
            yield return entry;
            if (entry is not DirectoryInfo { LinkTarget: null } inner)
                continue;
            foreach (var deeper in EntriesOf(inner, skippedName))
                yield return deeper;
        }
    }

    public static bool IsWithinLimits(List<FileSystemInfo> entries) =>
        entries.Count <= MostFiles && entries.OfType<FileInfo>().Sum(file => file.Length) <= MostBytes;

    /// <summary>The same files give the same bytes, whenever and in whatever order they were written.</summary>
    public static void Pack(string folder, List<FileSystemInfo> entries, string path)
    {
        File.Delete(path);
        if (entries.Count == 0)
            return;
        using var archive = new ZipArchive(File.Create(path), ZipArchiveMode.Create);
        foreach (var entry in entries.OrderBy(entry => entry.FullName, StringComparer.Ordinal))
        {
            // Weights hardly compress, and trying would cost more than the rest of the checkpoint.
            var name = Path.GetRelativePath(folder, entry.FullName) + (entry is DirectoryInfo ? "/" : "");
            var packed = archive.CreateEntry(name, CompressionLevel.NoCompression);
            packed.LastWriteTime = NoTime;

            // A pipe or a socket has no length either, and opening one could wait for ever.
            if (entry is not FileInfo { Length: > 0 } file)
                continue;
            using var source = file.OpenRead();
            using var target = packed.Open();
            source.CopyTo(target);
        }
    }

    /// <summary>
    /// The archive may come from any worker, so it gets neither out of the folder nor past the limit.
    /// </summary>
    public static void Unpack(Stream packed, string folder, bool overwrite = false)
    {
        try
        {
            using var archive = new ZipArchive(packed, ZipArchiveMode.Read, leaveOpen: true);
            if (archive.Entries.Count > MostFiles || archive.Entries.Sum(entry => (double)entry.Length) > MostBytes)
                throw new InvalidDataException("It is past the limit.");
            Directory.CreateDirectory(folder);
            archive.ExtractToDirectory(folder, overwrite);
        }
        catch (InvalidDataException error)
        {
            throw new IOException($"The stored agent is damaged. {error.Message}", error);
        }
    }
}
