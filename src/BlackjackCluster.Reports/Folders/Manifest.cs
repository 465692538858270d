using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;
using BlackjackCluster.Game;
using BlackjackCluster.Reports.ResultFiles;

namespace BlackjackCluster.Reports.Folders;

/// <summary>
/// What bjc wrote into a folder. Everything else there is the user's, and so is a file that has changed since. Names
/// are relative to the folder, with <c>/</c> between their parts.
/// </summary>
/// <param name="folder">The folder.</param>
/// <param name="marks">For each name, what <see cref="MarkOf"/> gave when it was written.</param>
internal sealed class Manifest(string folder, IReadOnlyDictionary<string, string> marks)
{
    public const string FileName = ".bjc-manifest";

    private const string FolderMark = "folder";

    public IEnumerable<string> Names => marks.Keys;

    public static Manifest Read(string folder)
    {
        var path = Path.Combine(folder, FileName);
        if (!File.Exists(path))
            return Of(folder, UnlistedResults.In(folder));
        try
        {
            using var json = JsonDocument.Parse(File.ReadAllText(path));
            var entries = json.RootElement.EnumerateObject();
            return new Manifest(folder, entries.ToDictionary(entry => entry.Name, entry => entry.Value.ToString()));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new BadInputException($"{path}, which lists bjc's own files there, is damaged. Delete it.");
        }
    }

    /// <summary>Lists these entries as they are at present.</summary>
    public static Manifest Of(string folder, IEnumerable<string> names) =>
        new(folder, names.Distinct().ToDictionary(name => name, name => MarkOf(folder, name)));

    /// <summary>
    /// A file's SHA-256. The timings differ each time, so their header stands for them, and the manifest has the same
    /// bytes for the same sweep.
    /// </summary>
    public static string MarkOf(string folder, string name)
    {
        var file = new FileInfo(Path.Combine(folder, name));
        if (Directory.Exists(file.FullName))
            return FolderMark;
        if (file.LinkTarget is not null)
            return "link";

        // A named pipe has no length either, and opening it would wait for ever.
        if (file.Length == 0)
            return "empty";
        if (name == ResultTables.Timings)
            return File.ReadLines(file.FullName).FirstOrDefault() ?? "";
        using var content = file.OpenRead();
        return Convert.ToHexStringLower(SHA256.HashData(content));
    }

    /// <summary>Whether this is there as bjc wrote it. A folder may hold files of the user's all the same.</summary>
    public bool IsOurs(string name) =>
        marks.TryGetValue(name, out var mark) && Exists(name) && mark == MarkOf(folder, name);

    public bool IsUsers(string name) => Exists(name) && !IsOurs(name);

    public BadInputException InTheWay(string name) =>
        new(
            $"{Path.Combine(folder, name)} is in the way of the results, and "
                + $"{(marks.ContainsKey(name) ? "has changed since bjc wrote it" : "bjc did not write it")}. "
                + "Move it, or name another folder with --out."
        );

    public void Write()
    {
        var entries = marks
            .OrderBy(entry => entry.Key, StringComparer.Ordinal)
            .Select(entry => KeyValuePair.Create(entry.Key, (JsonNode?)entry.Value));
        using var file = File.Create(Path.Combine(folder, FileName));
        using var writer = new Utf8JsonWriter(file, new JsonWriterOptions { Indented = true, NewLine = "\n" });
        new JsonObject(entries).WriteTo(writer);
    }

    private bool Exists(string name) => Path.Exists(Path.Combine(folder, name));
}
