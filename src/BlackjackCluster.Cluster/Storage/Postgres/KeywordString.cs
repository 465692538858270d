using System.Text.RegularExpressions;

namespace BlackjackCluster.Cluster.Storage.Postgres;

/// <summary>libpq's other way to name a database, as in <c>dbname=lab port=5433</c>. bjc takes only URLs.</summary>
internal static partial class KeywordString
{
    public static bool Resembles(string text) =>
        LibpqOptions.Keywords.Contains(text.Split('=')[0].Trim().ToLowerInvariant()) && text.Contains('=');

    /// <summary>The URL that says the same, less any password. Null unless every part of the text is understood.</summary>
    public static string? AsUrl(string text)
    {
        var pairs = Pairs().Match(text).Groups;
        var keywords = pairs["keyword"].Captures.Select(keyword => keyword.Value).ToList();
        if (keywords.Count == 0 || !keywords.All(LibpqOptions.Keywords.Contains))
            return null;
        var options = keywords
            .Zip(pairs["value"].Captures, (keyword, value) => (Keyword: keyword, value.Value))
            .Where(option => option.Keyword is not ("password" or "sslpassword"))
            .Select(option => $"{option.Keyword}={Uri.EscapeDataString(option.Value)}");
        return $"postgresql://?{string.Join('&', options)}";
    }

    [GeneratedRegex(@"^\s*(?:(?<keyword>\w+)\s*=\s*(?:'(?<value>[^'\\=]*)'|(?<value>[^\s'\\;=@]+))(?:\s+|$))+$")]
    private static partial Regex Pairs();
}
