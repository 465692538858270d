namespace BlackjackCluster.Sweeps.Learners;

/// <summary>
/// A run's working folder, which begins with the shipped files alone. Runs that are forked from one process use the
/// same path in turn, since the script may have noted it as it was imported. It is reset between them.
/// </summary>
internal sealed class RunFolder
{
    /// <summary>Python's compiled modules, which are neither results nor in another run's way.</summary>
    private const string Cache = "__pycache__";

    /// <summary>Shipped files get this time, so that even the quickest write to one shows.</summary>
    private static readonly DateTime ShippedAt = new(2000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    private readonly DirectoryInfo work;
    private readonly DirectoryInfo temporary;
    private readonly HashSet<string> shipped = [];

    /// <summary>The folders that importing the script made, which every run expects to find.</summary>
    private readonly HashSet<string> madeByImport = [];
    private bool importWroteFiles;

    public RunFolder(string workPath, string temporaryPath)
    {
        work = new DirectoryInfo(workPath);
        temporary = new DirectoryInfo(temporaryPath);
        foreach (var entry in AgentArchive.EntriesOf(work, Cache))
        {
            entry.LastWriteTimeUtc = ShippedAt;
            shipped.Add(entry.FullName);
        }
    }

    /// <summary>Called once the learner has said hello, and before any run has begun.</summary>
    public void NoteImport()
    {
        var written = Entries().Where(IsWritten).ToList();
        importWroteFiles = written.Exists(entry => entry is not DirectoryInfo { LinkTarget: null });
        madeByImport.UnionWith(written.Select(entry => entry.FullName));
    }

    /// <summary>Packs what the run has made or changed, but for links. If there is nothing, there is no file.</summary>
    /// <exception cref="LearnerException">It is past a limit.</exception>
    public void Pack(string path)
    {
        var written = AgentArchive
            .EntriesOf(work, Cache)
            .Where(entry => IsWritten(entry) && entry.LinkTarget is null)
            .Take(AgentArchive.MostFiles + 1)
            .ToList();
        if (!AgentArchive.IsWithinLimits(written))
            throw LearnerException.OfRun(
                $"What the run has written into its folder is over {AgentArchive.Limits}. "
                    + "Keep fewer files, and write what need not come back into TMPDIR."
            );
        AgentArchive.Pack(work.FullName, written, path);
    }

    public long LinesOfLogs() =>
        AgentArchive
            .EntriesOf(work, Cache)
            .OfType<FileInfo>()
            .Where(file => IsWritten(file) && file is { LinkTarget: null, Length: > 0 })
            .Where(file => file.Extension is ".csv" or ".jsonl" or ".log" or ".txt")
            .Sum(file => File.ReadLines(file.FullName).LongCount());

    /// <summary>Removes what the run has left. False if that does not give the folder as the import left it.</summary>
    public bool TryReset()
    {
        if (importWroteFiles)
            return false;
        var intact = 0;
        foreach (var entry in Entries().Reverse())
        {
            if (!IsWritten(entry) || (madeByImport.Contains(entry.FullName) && entry is DirectoryInfo))
                intact++;
            else if (entry is DirectoryInfo folder)
                folder.Delete(recursive: true);
            else
                entry.Delete();
        }

        return intact == shipped.Count + madeByImport.Count;
    }

    private IEnumerable<FileSystemInfo> Entries() =>
        AgentArchive.EntriesOf(work, Cache).Concat(AgentArchive.EntriesOf(temporary));

    private bool IsWritten(FileSystemInfo entry) =>
        !shipped.Contains(entry.FullName) || (entry is FileInfo && entry.LastWriteTimeUtc != ShippedAt);
}
