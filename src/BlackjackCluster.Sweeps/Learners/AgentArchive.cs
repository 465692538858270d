using System.IO.Compression;

namespace BlackjackCluster.Sweeps.Learners;

/// <summary>The folder that an agent saved itself to, as one zip file. bjc never looks inside the files.</summary>
internal static class AgentArchive
{
    public const long MostBytes = 256 << 20;

    /// <summary>With the names and headers of the most files.</summary>
    public const long MostPackedBytes = MostBytes + (8 << 20);

    private const int MostFiles = 10_000;

    private static readonly DateTimeOffset NoTime = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <exception cref="LearnerException">The folder is past a limit, or holds a link.</exception>
    public static void Pack(string folder, string path)
    {
        var everything = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0 };
        var entries = new DirectoryInfo(folder).EnumerateFileSystemInfos("*", everything).Take(MostFiles + 1).ToList();
        if (entries.Find(entry => entry.LinkTarget is not null) is { } link)
            throw LearnerException.OfRun($"The agent saved a link, '{link.Name}'. Save the file itself.");
        if (entries.Count > MostFiles || entries.OfType<FileInfo>().Sum(file => file.Length) > MostBytes)
            throw LearnerException.OfRun(
                $"The agent's checkpoint is over the limit of {MostBytes >> 20} MiB in {MostFiles:N0} files. "
                    + "Keep less, or give it save and load methods that compress."
            );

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
    public static void Unpack(Stream packed, string folder)
    {
        try
        {
            using var archive = new ZipArchive(packed, ZipArchiveMode.Read, leaveOpen: true);
            if (archive.Entries.Count > MostFiles || archive.Entries.Sum(entry => (double)entry.Length) > MostBytes)
                throw new InvalidDataException("It is past the limit.");
            Directory.CreateDirectory(folder);
            archive.ExtractToDirectory(folder);
        }
        catch (InvalidDataException error)
        {
            throw new IOException($"The stored agent is damaged. {error.Message}", error);
        }
    }
}
