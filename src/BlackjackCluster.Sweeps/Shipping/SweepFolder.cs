using System.IO.Enumeration;
using System.Text.Json;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Sweeps.Shipping;

/// <summary>
/// The folder of a sweep file, from which its commands' files are shipped. Names are relative to it, with <c>/</c>
/// between their parts. What cannot be shipped throws <see cref="BadInputException"/>.
/// </summary>
internal sealed class SweepFolder
{
    /// <summary>Where a results folder keeps the files that were shipped.</summary>
    public const string CodeFolder = "code";

    /// <summary>A JSON object in a results folder, whose keys are the names of all that bjc wrote there.</summary>
    private const string Manifest = ".bjc-manifest";

    private const string AnyDepth = "**";
    private const string ElsewhereAdvice = "Keep data elsewhere, and give its absolute path in params.";

    private readonly string root;
    private readonly string? sweepFile;
    private readonly Dictionary<string, FileBundle> bundles = [];
    private readonly Dictionary<string, ShippedFile> read = [];
    private readonly Dictionary<string, string> digestsByNames = [];
    private long shippedBytes;

    /// <param name="sweepPath">As it was typed.</param>
    /// <param name="instead">A folder that stands in for the sweep file's own.</param>
    /// <param name="recordsDigest">Such a file in a results folder means the copies in <see cref="CodeFolder"/>.</param>
    public SweepFolder(string sweepPath, string? instead, bool recordsDigest)
    {
        var own = new DirectoryInfo(Of(sweepPath));
        var code = Path.Combine(own.FullName, CodeFolder);
        var shipsCopies = recordsDigest && instead is null && IsResultsFolder(own) && Directory.Exists(code);
        var folder = shipsCopies ? code : instead ?? own.FullName;
        root = WithoutLinks(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));
        sweepFile = shipsCopies ? null : Path.GetFileName(sweepPath);
    }

    /// <summary>All that has been packed, by digest.</summary>
    public IReadOnlyDictionary<string, FileBundle> Bundles => bundles;

    /// <summary>The results that lie among the user's own files, after <c>--out</c> named this very folder.</summary>
    private HashSet<string> Results => field ??= NamesIn(Path.Combine(root, Manifest));

    /// <summary>A sweep file's folder, as it was typed. A pipe lies in no folder of the user's.</summary>
    public static string Of(string sweepPath)
    {
        var path = Path.GetFullPath(sweepPath);
        var isPipe = path is "/dev/stdin" || Path.GetDirectoryName(path) is "/dev/fd" or "/proc/self/fd";
        return !isPipe && Path.GetDirectoryName(sweepPath) is { Length: > 0 } folder ? folder : ".";
    }

    /// <summary>
    /// The file that an argument names, by itself or as in <c>--config=FILE</c>. Null if there is none.
    /// </summary>
    public string? FileNamedBy(string argument)
    {
        var afterSign = argument[(argument.IndexOf('=') + 1)..];
        foreach (var path in (string[])[argument, afterSign])
        {
            if (!Path.IsPathRooted(path) && File.Exists(Path.Combine(root, path)))
                return Checked(Tidy(path));
        }

        return null;
    }

    /// <summary>The files that a path or a pattern names. A folder stands for all that is in it.</summary>
    public List<string> Matching(string pattern)
    {
        var tidy = Tidy(pattern);
        var found = File.Exists(Path.Combine(root, tidy))
            ? [tidy]
            : Matching("", tidy.Split('/', StringSplitOptions.RemoveEmptyEntries))
                .Where(name => name != Manifest && !Results.Contains(name) && PrivateKindOf(name) is null);
        var names = found.Distinct().Take(FileBundle.MostFiles + 1).Select(Checked).ToList();
        return names.Count > 0
            ? names
            : throw new BadInputException("no file beside the sweep file has this name. Check the path.");
    }

    /// <summary>Adds the files to <see cref="Bundles"/> as one bundle, and returns its digest.</summary>
    public string Pack(IReadOnlyCollection<string> names)
    {
        var key = string.Join('\n', names.Order(StringComparer.Ordinal));
        if (digestsByNames.TryGetValue(key, out var known))
            return known;
        if (names.Count > FileBundle.MostFiles)
            throw new BadInputException(
                $"these are more than the limit of {FileBundle.MostFiles:N0} files. Ship fewer."
            );

        // A file that several entries ship is read and counted once.
        var unread = names
            .Except(read.Keys)
            .ToDictionary(name => name, name => new FileInfo(WithoutLinks(Path.Combine(root, name))));
        var bytes = shippedBytes + unread.Values.Sum(file => file.Length);
        if (bytes > FileBundle.MostBytes)
            throw TooLarge(unread);
        foreach (var (name, file) in unread)
            read[name] = Read(name, file);

        var bundle = new FileBundle(names.Select(name => read[name]));
        bundles[bundle.Digest] = bundle;
        digestsByNames[key] = bundle.Digest;
        shippedBytes = bytes + bundle.Listing.CalculateSize();
        return bundle.Digest;
    }

    private BadInputException TooLarge(Dictionary<string, FileInfo> unread)
    {
        var (name, size) = unread
            .Select(file => (Name: file.Key, file.Value.Length))
            .Concat(read.Values.Select(file => (file.Name, Length: file.Content.LongLength)))
            .MaxBy(file => file.Length);
        return new BadInputException(
            $"the sweep's shipped files are larger than the limit of {FileBundle.MostBytes >> 20} MiB. "
                + $"The largest is {Excerpt.Of(name)}, with {size:N0} bytes. {ElsewhereAdvice}"
        );
    }

    private static ShippedFile Read(string name, FileInfo file)
    {
        var isExecutable = !OperatingSystem.IsWindows() && file.UnixFileMode.HasFlag(UnixFileMode.UserExecute);

        // A named pipe has no length either, and opening it would wait for ever.
        return new ShippedFile(name, isExecutable, file.Length == 0 ? [] : File.ReadAllBytes(file.FullName));
    }

    private static HashSet<string> NamesIn(string manifest)
    {
        if (!File.Exists(manifest))
            return [];
        try
        {
            using var names = JsonDocument.Parse(File.ReadAllBytes(manifest));
            return [.. names.RootElement.EnumerateObject().Select(member => member.Name)];
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new BadInputException($"{manifest} is damaged, so results cannot be told from code. Delete it.");
        }
    }

    private static string Tidy(string path)
    {
        var parts = path.Replace(Path.DirectorySeparatorChar, '/').Split('/').Where(part => part is not ("" or "."));
        return Path.IsPathRooted(path) || parts.Contains("..")
            ? throw new BadInputException(
                "only files in or below the sweep file's folder are shipped. "
                    + "Move it there, or have the command use an absolute path that every worker has."
            )
            : string.Join('/', parts);
    }

    private static string WithoutLinks(string path)
    {
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        var place = Path.Combine(WithoutLinks(parent), Path.GetFileName(path));
        var isLink = new FileInfo(place).LinkTarget is not null;
        return isLink ? WithoutLinks(File.ResolveLinkTarget(place, returnFinalTarget: true)!.FullName) : place;
    }

    /// <summary>What running things leaves behind would change the digest each time, so no wildcard takes it.</summary>
    private static bool IsLeftBehind(FileSystemInfo entry) =>
        entry is DirectoryInfo
            ? entry.Name == "__pycache__" || Holds(entry, "pyvenv.cfg") || IsResultsFolder(entry)
            : entry.Name.StartsWith("bjc.db", StringComparison.Ordinal);

    private static bool IsResultsFolder(FileSystemInfo folder) =>
        Holds(folder, Manifest) || Holds(folder, "timings.csv");

    private static bool Holds(FileSystemInfo folder, string name) => File.Exists(Path.Combine(folder.FullName, name));

    private string Checked(string name)
    {
        if (!ShippedFile.IsSafeName(name))
            throw new BadInputException($"the name '{Excerpt.Of(name)}' is not safe on every system. Rename it.");
        var target = Path.GetRelativePath(root, WithoutLinks(Path.Combine(root, name)));
        if (Path.IsPathRooted(target) || target.Split(Path.DirectorySeparatorChar)[0] == "..")
            throw new BadInputException(
                $"{Excerpt.Of(name)} is a link that leads out of the sweep file's folder, so it is not shipped. "
                    + "Copy it in, or use an absolute path. For an interpreter, activate its venv and write python3."
            );
        return PrivateKindOf(name) is { } kind
            ? throw new BadInputException($"{Excerpt.Of(name)} is {kind}, which is never shipped. Leave it out.")
            : name;
    }

    private string? PrivateKindOf(string name) => PrivateFiles.Describe(WithoutLinks(Path.Combine(root, name)));

    /// <summary>The files at or below a path that match the pattern's remaining parts.</summary>
    private IEnumerable<string> Matching(string path, string[] parts)
    {
        var place = Path.Combine(root, path);
        if (!Directory.Exists(place))
            return parts.Length == 0 && File.Exists(place) ? [path] : [];
        if (parts is [] or [AnyDepth])
            return Children(path, "*", followLinks: false).SelectMany(child => Matching(child, []));
        if (parts[0] == AnyDepth)
        {
            var deeper = Children(path, "*", followLinks: false).SelectMany(child => Matching(child, parts));
            return Matching(path, parts[1..]).Concat(deeper);
        }

        var isWildcard = parts[0].AsSpan().ContainsAny('*', '?');
        var children = isWildcard ? Children(path, parts[0], followLinks: true) : [Below(path, parts[0])];
        return children.SelectMany(child => Matching(child, parts[1..]));
    }

    /// <summary>As in a shell, a wildcard takes a hidden name only if it starts with a dot itself.</summary>
    private IEnumerable<string> Children(string path, string wildcard, bool followLinks) =>
        new DirectoryInfo(Path.Combine(root, path))
            .EnumerateFileSystemInfos()
            .Where(entry => FileSystemName.MatchesSimpleExpression(wildcard, entry.Name, ignoreCase: false))
            .Where(entry => (wildcard[0] == '.' || entry.Name[0] != '.') && !IsLeftBehind(entry))
            .Where(entry => followLinks || entry is FileInfo || entry.LinkTarget is null)
            .Select(entry => Below(path, entry.Name))
            .Where(name => name != sweepFile)
            .Order(StringComparer.Ordinal);

    private static string Below(string path, string name) => path == "" ? name : $"{path}/{name}";
}
