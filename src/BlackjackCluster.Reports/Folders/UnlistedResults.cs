using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace BlackjackCluster.Reports.Folders;

/// <summary>Knows bjc's files by their content, in a folder that version 1.0.0 wrote with no manifest.</summary>
internal static partial class UnlistedResults
{
    private const string PageMark = "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n<title>";
    private const string ChecksumMark = "# checksum ";

    private static readonly Dictionary<string, string> Headers = new()
    {
        ["runs.csv"] = "config,method,rules,seed,status,hands,",
        ["summary.csv"] = "config,method,rules,rank,label,runs,",
        ["curves.csv"] = "config,method,seed,hands,ev,",
        ["timings.csv"] = "config,seed,compute_seconds",
        ["failures.csv"] = "config,method,seed,cause",
    };

    private static readonly string[] SweepFiles =
    [
        "sweep.yaml",
        "sweep.filled.yaml",
        "confirm.yaml",
        "confirm.filled.yaml",
    ];

    public static IEnumerable<string> In(string folder) =>
        PageIn(folder).Concat(TablesIn(folder)).Where(name => IsPlain(new FileInfo(Path.Combine(folder, name))));

    private static IEnumerable<string> PageIn(string folder)
    {
        var page = TextOf(folder, "report.html");
        return page.Contains(PageMark, StringComparison.Ordinal)
            ? ["report.html", "figures", .. FigureLink().Matches(page).Select(link => link.Groups[1].Value)]
            : [];
    }

    private static IEnumerable<string> TablesIn(string folder)
    {
        var tables = Headers
            .Keys.Where(name =>
                LinesOf(folder, name).Take(1).Any(line => line.StartsWith(Headers[name], StringComparison.Ordinal))
            )
            .ToList();

        // A table by itself is a copy that the user has put there.
        if (!tables.Contains("timings.csv"))
            return [];
        var policies = LinesOf(folder, "timings.csv")
            .Skip(1)
            .Select(row => $"policies/{string.Join('-', row.Split(',').Take(2))}.csv");
        return [.. tables, "policies", .. policies, .. SweepFiles.Where(name => IsUnedited(TextOf(folder, name)))];
    }

    /// <summary>The last line of a sweep file was a checksum of the others.</summary>
    private static bool IsUnedited(string text)
    {
        var body = text[..Math.Max(0, text.LastIndexOf(ChecksumMark, StringComparison.Ordinal))];
        return text
            == $"{body}{ChecksumMark}{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(body)), 0, 4)}\n";
    }

    private static bool IsPlain(FileInfo entry) =>
        Directory.Exists(entry.FullName) || entry is { Exists: true, LinkTarget: null };

    private static string TextOf(string folder, string name) =>
        string.Concat(LinesOf(folder, name).Select(line => $"{line}\n"));

    private static IEnumerable<string> LinesOf(string folder, string name) =>
        new FileInfo(Path.Combine(folder, name)) is { Exists: true, LinkTarget: null, Length: > 0 } file
            ? File.ReadLines(file.FullName)
            : [];

    [GeneratedRegex("<a href=\"(figures/[a-z0-9-]+\\.svg)\">")]
    private static partial Regex FigureLink();
}
