using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Planning;

/// <summary>
/// Holds all runs of a command to one version of each file that they read from outside the shipped ones. Such a file is
/// in no config id, so an edit to it would else mix two versions in one config, or rank one against the other.
/// </summary>
internal sealed class OutsideFileVersions
{
    private readonly Dictionary<(string Method, string Command, string File), string> digests = [];

    /// <summary>Describes the first file that had two versions, or is null.</summary>
    public string? Conflict { get; private set; }

    /// <summary>Notes the files that a run has read. False if one differs from what another run read.</summary>
    public bool Admit(Config config, IEnumerable<OutsideFile> files)
    {
        if (config.Command is not { HasUsersVersion: false } command)
            return true;
        foreach (var file in files)
        {
            var key = (config.Method.Name, KeyOf(command), file.Name);
            if (digests.TryAdd(key, file.Digest) || digests[key] == file.Digest)
                continue;
            Conflict ??=
                $"'{file.Name}' is not the same as for earlier runs of {config.Method.Name}: it has been edited, or "
                + "differs between workers. Restore it, or ship it under 'files' so that each edit gets new runs. Or "
                + "give the entry a 'version', and change that whenever an edit changes results.";
            return false;
        }

        return true;
    }

    /// <summary>A config's command, held to the files that its runs have read, for another sweep to confirm it.</summary>
    public LearnerCommand? Pinned(Config config)
    {
        if (config.Command is not { } command)
            return null;
        var files =
            from known in digests
            where known.Key.Method == config.Method.Name && known.Key.Command == KeyOf(command)
            select new OutsideFile { Name = known.Key.File, Digest = known.Value };
        return command with { OutsideFiles = [.. files.OrderBy(file => file.Name, StringComparer.Ordinal)] };
    }

    private static string KeyOf(LearnerCommand command) => $"{command.ArgumentsJson} {command.CodeId}";
}
