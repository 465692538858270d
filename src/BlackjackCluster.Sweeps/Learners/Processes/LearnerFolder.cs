using BlackjackCluster.Sweeps.Shipping;

namespace BlackjackCluster.Sweeps.Learners.Processes;

/// <summary>The private folder of one learner process. Its guard removes it.</summary>
internal sealed class LearnerFolder
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    /// <summary>Short, because sockets are made in <see cref="Temporary"/>, and their paths have a limit.</summary>
    public string Root { get; } = Path.Combine(Path.GetTempPath(), $"bjc-learner-{Path.GetRandomFileName()[..8]}");

    /// <summary>The learner's working directory, with the shipped files.</summary>
    public string Work => this["work"];

    public string Temporary => this["tmp"];

    public string Requests => this["requests"];

    public string Replies => this["replies"];

    public string this[string name] => Path.Combine(Root, name);

    public void Create(IReadOnlyList<string> command, FileBundle bundle)
    {
        if (OperatingSystem.IsWindows())
            throw new PlatformNotSupportedException();
        if (Path.Exists(Root))
            throw new IOException($"{Root} exists already.");
        Directory.CreateDirectory(Root, OwnerOnly);
        Directory.CreateDirectory(Temporary);
        Directory.CreateDirectory(Work);
        foreach (var file in bundle.Files)
            file.WriteInto(Work);
        Posix.MakeFifo(Requests);
        Posix.MakeFifo(Replies);

        // A shipped program is found though the working directory is not on the PATH.
        var isShipped = !command[0].Contains('/') && File.Exists(Path.Combine(Work, command[0]));
        var program = isShipped ? $"./{command[0]}" : command[0];
        File.WriteAllText(this["start"], LearnerGuard.StartScript(Work, [program, .. command.Skip(1)]));
    }

    /// <summary>An empty folder of this name, whatever was there before.</summary>
    public string Emptied(string name)
    {
        if (Directory.Exists(this[name]))
            Directory.Delete(this[name], recursive: true);
        return Directory.CreateDirectory(this[name]).FullName;
    }

    /// <summary>The text without this folder's random name, so that one cause reads alike in every process.</summary>
    public string WithoutPaths(string text) =>
        text.Replace($"{Work}/", "", StringComparison.Ordinal).Replace($"{Root}/", "../", StringComparison.Ordinal);
}
