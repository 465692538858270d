using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using BlackjackCluster.Cluster.Operations.Replies;

namespace BlackjackCluster.Cli.Terminal;

/// <summary>Results go to standard output, and all else to standard error.</summary>
internal static partial class Output
{
    public static void Json(JsonNode value)
    {
        using var output = Console.OpenStandardOutput();
        using (var writer = new Utf8JsonWriter(output, new JsonWriterOptions { Indented = true }))
            value.WriteTo(writer);
        output.WriteByte((byte)'\n');
    }

    /// <summary>JSON has no NaN.</summary>
    public static JsonNode? Number(double? value) =>
        value is { } number && double.IsFinite(number) ? JsonValue.Create(number) : null;

    public static void Note(string line) => Console.Error.WriteLine(Plain(line));

    /// <summary>Errors repeat what was typed, which may be a store's URL in the wrong place.</summary>
    public static void Error(string message)
    {
        // What follows a blank line is for the user to copy, so it has no prefix.
        var prefix = "error: ";
        foreach (var line in message.Split('\n'))
        {
            prefix = line.Length == 0 ? "" : prefix;
            Note(prefix + Password().Replace(line, "..."));
        }
    }

    public static string Plain(string text) => PlainText.Printable(text);

    [GeneratedRegex(
        @"(?<=:/{1,2}[^\s:/@]*:)(?!password@host)\S*(?=@)|(?<=password=)[^\s&;']*",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Password();
}
