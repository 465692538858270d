using System.Text.Json.Nodes;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Learners;

/// <summary>
/// The code and data that a run uses though its sweep did not ship them: what its arguments and params name by an
/// absolute path, and what the learner says it has read. No config id covers them, so the run records their digests.
/// </summary>
internal sealed class OutsideFiles(FileDigests digests)
{
    /// <summary>The record has to fit into one message.</summary>
    private const int MostFiles = 500;

    /// <summary>What the process read as it was imported, and so gives to every run that it forks.</summary>
    private readonly Dictionary<string, Version> shared = [];

    private readonly Dictionary<string, Version> ofRun = [];

    /// <summary>A file that the run writes is its output, wherever it lies.</summary>
    private readonly HashSet<string> written = [];

    private bool isWanted = true;

    /// <summary>Whether the process holds an older version of a file than a new process would read.</summary>
    public bool AreStale => shared.Values.Any(file => digests.Of(file.Path) != file.Digest);

    public void BeginRun(CommandSpec command)
    {
        ofRun.Clear();
        isWanted = !command.HasVersion;

        // An interpreter is a library like any other, and differs from machine to machine.
        var isInterpreter = Path.GetFileName(command.Arguments[0]).StartsWith("python", StringComparison.Ordinal);
        var arguments = command.Arguments.Skip(isInterpreter ? 1 : 0).Select(word => word[(word.IndexOf('=') + 1)..]);
        foreach (var path in arguments.Concat(TextsIn(JsonNode.Parse(command.ParamsJson))).Where(Path.IsPathRooted))
            Add(ofRun, path, path);
    }

    public void Note(LearnerReply reply, bool isShared)
    {
        written.UnionWith(reply.Texts("written"));
        foreach (var (name, path) in reply.TextsByName("read"))
            Add(isShared ? shared : ofRun, name, path);
    }

    /// <summary>Adds them to those of the run's earlier segments.</summary>
    /// <exception cref="LearnerException">One has changed since then.</exception>
    public void AddTo(RunRecord record)
    {
        if (!isWanted)
            return;
        var all = record.OutsideFiles.ToDictionary(file => file.Name, file => file.Digest);
        foreach (var (name, file) in shared.Concat(ofRun).Where(file => !written.Contains(file.Value.Path)))
        {
            if (!all.TryAdd(name, file.Digest) && all[name] != file.Digest)
                throw LearnerException.OfRun(
                    $"'{name}' is not shipped, and has changed since this run began. Put it back, list it under "
                        + "'files', or give the entry a 'version' and change that whenever the results may change."
                );
        }

        record.OutsideFiles.Clear();
        record.OutsideFiles.AddRange(
            all.Where(file => !written.Contains(file.Key))
                .OrderBy(file => file.Key, StringComparer.Ordinal)
                .Take(MostFiles)
                .Select(file => new OutsideFile { Name = file.Key, Digest = file.Value })
        );
    }

    private static IEnumerable<string> TextsIn(JsonNode? json) =>
        json switch
        {
            JsonObject map => map.SelectMany(member => TextsIn(member.Value)),
            JsonArray list => list.SelectMany(TextsIn),
            JsonValue value when value.TryGetValue<string>(out var text) => [text],
            _ => [],
        };

    private void Add(Dictionary<string, Version> files, string name, string path)
    {
        if (isWanted && !files.ContainsKey(name) && digests.Of(path) is { } digest)
            files[name] = new Version(path, digest);
    }

    private sealed record Version(string Path, string Digest);
}
