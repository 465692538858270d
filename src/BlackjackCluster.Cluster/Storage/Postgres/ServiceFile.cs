using BlackjackCluster.Game;

namespace BlackjackCluster.Cluster.Storage.Postgres;

/// <summary>libpq's <c>pg_service.conf</c>: a <c>[name]</c>, and then lines of <c>keyword=value</c>.</summary>
internal static class ServiceFile
{
    /// <summary>The keywords of a service, from the first of these files that has it.</summary>
    public static List<(string Keyword, string Value)> Read(string service, IEnumerable<string> files)
    {
        foreach (var file in files.Where(File.Exists))
        {
            var lines = Array.ConvertAll(File.ReadAllLines(file), line => line.Trim());
            var heading = Array.IndexOf(lines, $"[{service}]");
            if (heading >= 0)
                return ReadSection(file, lines, heading + 1);
        }

        throw new BadInputException($"The PostgreSQL service '{service}' is not in {string.Join(" or ", files)}.");
    }

    private static List<(string Keyword, string Value)> ReadSection(string file, string[] lines, int first)
    {
        List<(string, string)> keywords = [];
        for (var index = first; index < lines.Length && !lines[index].StartsWith('['); index++)
        {
            if (lines[index] is "" or ['#', ..])
                continue;
            var parts = lines[index].Split('=', 2, StringSplitOptions.TrimEntries);
            if (parts.Length != 2 || !LibpqOptions.Keywords.Contains(parts[0]))
                throw new BadInputException($"{file}:{index + 1}: write keyword=value, with one of libpq's keywords.");
            keywords.Add((parts[0], parts[1]));
        }

        return keywords;
    }
}
