using BlackjackCluster.Game;
using BlackjackCluster.Reports.ResultFiles;

namespace BlackjackCluster.Reports.Folders;

/// <summary>
/// The next contents of a folder, written out of sight and then put in place of what bjc wrote there before. The
/// folder itself is never replaced, since it may hold the user's files, or be a link, a mount point or someone's
/// working directory. One draft of a folder exists at a time.
/// </summary>
internal sealed class FolderDraft : IDisposable
{
    private const string LockName = ".bjc-lock";
    private const string WorkName = ".bjc-partial";

    private static readonly TimeSpan LockPoll = TimeSpan.FromMilliseconds(50);

    private readonly string folder;
    private readonly string work;
    private readonly FileStream turn;
    private readonly Janitor janitor;

    /// <summary>Waits for any other writer of the folder, and tells <paramref name="note"/> if it has to.</summary>
    public FolderDraft(string folder, Action<string>? note = null, CancellationToken interrupt = default)
    {
        this.folder = Directory.CreateDirectory(folder).FullName;
        work = Path.Combine(this.folder, WorkName);
        turn = AwaitTurn(this.folder, note, interrupt);
        try
        {
            // A power cut, or a kill that took the janitor too, leaves a draft behind.
            RemoveWork();
            janitor = new Janitor([work, turn.Name], turn.SafeFileHandle);
            Root = Directory.CreateDirectory(Path.Combine(work, "new")).FullName;
            Present = Manifest.Read(this.folder);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Where to write the new files.</summary>
    public string Root { get; }

    /// <summary>What bjc has in the folder so far.</summary>
    public Manifest Present { get; }

    /// <summary>
    /// Moves all the old files out and then all the new ones in, so that the two never lie side by side, and the
    /// manifest that is there always lists the files that are there. The janitor finishes the moves if we die.
    /// </summary>
    /// <exception cref="BadInputException">A file of the user's is in the way. Nothing has changed.</exception>
    public void Commit()
    {
        List<string> outgoing = [.. Children(folder, "").SelectMany(Outgoing)];
        var vacated = outgoing.ToHashSet();
        List<string> incoming = [.. Children(Root, "").SelectMany(name => Incoming(name, vacated))];
        Manifest.Of(Root, Descendants(Root, "")).Write();
        if (File.Exists(Path.Combine(folder, Manifest.FileName)))
            outgoing.Add(Manifest.FileName);
        incoming.Insert(0, Manifest.FileName);

        List<(string From, string To)> moves =
        [
            .. outgoing.Select((name, number) => (Path.Combine(folder, name), Path.Combine(work, $"old-{number}"))),
            .. incoming.Select(name => (Path.Combine(Root, name), Path.Combine(folder, name))),
        ];
        janitor.Finish(moves);
        try
        {
            MoveAllOrNone(moves);
        }
        finally
        {
            // Once the old files are being deleted, the new ones would look as if they were still to be moved out.
            janitor.Finish([]);
        }
    }

    public void Dispose()
    {
        using (turn)
        using (janitor)
            RemoveWork();
    }

    private static FileStream AwaitTurn(string folder, Action<string>? note, CancellationToken interrupt)
    {
        var path = Path.Combine(folder, LockName);
        for (var isFirstTry = true; ; isFirstTry = false)
        {
            try
            {
                return new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
            }
            catch (IOException error) when (FileLocks.IsHeld(error))
            {
                if (isFirstTry)
                    note?.Invoke($"Waiting for another bjc, which is writing to {folder}.");
                Task.Delay(LockPoll, interrupt).GetAwaiter().GetResult();
            }
        }
    }

    private static void MoveAllOrNone(List<(string From, string To)> moves)
    {
        var done = 0;
        try
        {
            for (; done < moves.Count; done++)
                Move(moves[done].From, moves[done].To);
        }
        catch
        {
            while (--done >= 0)
                Move(moves[done].To, moves[done].From);
            throw;
        }
    }

    private static void Move(string from, string to)
    {
        if (Directory.Exists(from))
            Directory.Move(from, to);
        else
            File.Move(from, to);
    }

    private static List<string> Children(string root, string name) =>
        [
            .. new DirectoryInfo(Path.Combine(root, name))
                .EnumerateFileSystemInfos()
                .Select(entry => name.Length == 0 ? entry.Name : $"{name}/{entry.Name}"),
        ];

    private static IEnumerable<string> Descendants(string root, string name) =>
        Children(root, name)
            .SelectMany(child =>
                Directory.Exists(Path.Combine(root, child)) ? Descendants(root, child).Append(child) : [child]
            );

    /// <summary>What is ours at or below a name. A folder that is ours throughout goes in one move.</summary>
    private List<string> Outgoing(string name)
    {
        if (!Present.IsOurs(name))
            return [];
        var entry = new DirectoryInfo(Path.Combine(folder, name));
        if (!entry.Exists)
            return [name];
        var children = Children(folder, name);
        List<string> ours = [.. children.SelectMany(Outgoing)];
        var mustStay = entry.LinkTarget is not null || entry.FullName == Environment.CurrentDirectory;
        return !mustStay && ours.SequenceEqual(children) ? [name] : ours;
    }

    /// <summary>What is to be moved in at or below a name.</summary>
    private List<string> Incoming(string name, HashSet<string> vacated)
    {
        if (vacated.Contains(name) || !Path.Exists(Path.Combine(folder, name)))
            return [name];
        if (Manifest.MarkOf(folder, name) != Manifest.MarkOf(Root, name) || name == ResultTables.Timings)
            throw Present.InTheWay(name);
        if (Directory.Exists(Path.Combine(Root, name)))
            return [.. Children(Root, name).SelectMany(child => Incoming(child, vacated))];

        // The user's file has the same bytes. It stays theirs, so it must stay out of the manifest.
        File.Delete(Path.Combine(Root, name));
        return [];
    }

    private void RemoveWork()
    {
        if (Directory.Exists(work))
            Directory.Delete(work, recursive: true);
    }
}
