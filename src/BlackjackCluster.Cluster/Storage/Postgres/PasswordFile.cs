using System.Text.RegularExpressions;

namespace BlackjackCluster.Cluster.Storage.Postgres;

/// <summary>
/// libpq's <c>.pgpass</c>, with lines of <c>host:port:database:user:password</c>. Npgsql's own reader takes a file that
/// others can read, and gives up at a line that libpq skips.
/// </summary>
internal static partial class PasswordFile
{
    private const UnixFileMode GroupAndOthers = (UnixFileMode)0b000_111_111;

    /// <summary>The password of the first line that matches, or null.</summary>
    /// <exception cref="IOException">Other users have access to the file.</exception>
    public static string? Find(string path, string host, int port, string database, string user)
    {
        if (!File.Exists(path))
            return null;
        if (!OperatingSystem.IsWindows() && (File.GetUnixFileMode(path) & GroupAndOthers) != 0)
            throw new IOException($"The password file is not used while others have access. Run: chmod 600 {path}");

        string[] wanted = [host, $"{port}", database, user];
        foreach (var line in File.ReadLines(path).Where(line => !line.StartsWith('#')))
        {
            var fields = Field().Matches($"{line}:").Select(match => match.Groups[1].Value).ToList();
            if (fields.Count > wanted.Length && wanted.Zip(fields, Matches).All(matches => matches))
                return Unescaped(fields[wanted.Length]);
        }

        return null;
    }

    private static bool Matches(string value, string field) => field == "*" || Unescaped(field) == value;

    private static string Unescaped(string field) => Escape().Replace(field, "$1");

    [GeneratedRegex(@"\G((?:\\.|[^:\\])*):")]
    private static partial Regex Field();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();
}
