using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Cluster.Storage.Postgres;

/// <summary>
/// Reads <c>postgres://[user[:password]@][host[:port],...][/database][?keyword=value&amp;...]</c> into libpq's
/// keywords. No error repeats a malformed URL, since a password could be anywhere in it.
/// </summary>
internal static class PostgresUrl
{
    public static Dictionary<string, string> Parse(string url)
    {
        if (KeywordString.AsUrl(url) is { } meant)
            throw new BadInputException(
                $"--store takes a PostgreSQL database as a URL. Write '{meant}', and give any password in PGPASSWORD."
            );
        var (scheme, rest) = Cut(url.Trim(), "://");
        if (scheme.ToLowerInvariant() is not ("postgres" or "postgresql") || rest is null)
            throw Malformed();
        var (location, query) = Cut(rest, "?");
        var (authority, database) = Cut(location, "/");
        var (beforeAt, afterAt) = Cut(authority, "@");
        var (user, password) = Cut(afterAt is null ? "" : beforeAt, ":");
        var servers = (afterAt ?? beforeAt).Split(',').Select(HostAndPortOf).ToList();

        // What follows a password's unencoded @ or / would be taken for a name, and shown.
        if ($"{afterAt}{database}".AsSpan().ContainsAny('@', '#'))
            throw Malformed();

        Dictionary<string, string> keywords = [];
        Add("user", user);
        Add("password", password);
        Add("host", string.Join(',', servers.Select(server => server.Host)));
        Add("port", string.Join(',', servers.Select(server => server.Port)));
        Add("dbname", database?.TrimEnd('/'));
        foreach (var (index, option) in (query ?? "").Split('&', StringSplitOptions.RemoveEmptyEntries).Index())
            AddOption(keywords, option, index + 1);
        return keywords;

        void Add(string keyword, string? value)
        {
            if (value?.Trim(',').Length > 0)
                keywords[keyword] = Uri.UnescapeDataString(value);
        }
    }

    private static void AddOption(Dictionary<string, string> keywords, string option, int number)
    {
        var (name, encoded) = Cut(option, "=");
        if (encoded is null || name.Contains('@'))
            throw Malformed();
        var keyword = Uri.UnescapeDataString(name).ToLowerInvariant();
        var value = Uri.UnescapeDataString(encoded);

        // libpq takes JDBC's way of asking for TLS, and its own older one.
        if ((keyword, value) is ("ssl", "true") or ("requiressl", "1"))
            keywords["sslmode"] = "require";
        else if (LibpqOptions.Keywords.Contains(keyword))
            keywords[keyword] = value;
        else
            throw new BadInputException(
                $"--store: option {number} of the URL is not one of libpq's. "
                    + Spelling.Suggest(keyword, LibpqOptions.Keywords)
            );
    }

    private static (string Host, string Port) HostAndPortOf(string server)
    {
        var isIPv6 = server.StartsWith('[');
        var (host, rest) = isIPv6 ? Cut(server[1..], "]") : Cut(server, ":");
        if (isIPv6 && rest is not ("" or [':', ..]))
            throw Malformed();
        var port = isIPv6 ? rest!.TrimStart(':') : rest ?? "";
        return port.All(char.IsAsciiDigit) ? (host, port) : throw Malformed();
    }

    private static (string Before, string? After) Cut(string text, string separator)
    {
        var parts = text.Split(separator, 2);
        return (parts[0], parts.ElementAtOrDefault(1));
    }

    private static BadInputException Malformed() =>
        new(
            "--store is not a PostgreSQL URL. Write postgres://user:password@host:5432/database, "
                + "with any of @ : / ? # % in the password percent-encoded."
        );
}
