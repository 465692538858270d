using System.Text.Json;
using BlackjackCluster.Game;
using BlackjackCluster.Policies;
using BlackjackCluster.Policies.Counting;
using BlackjackCluster.Policies.Readers;
using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Native;

/// <summary>
/// What to read, as <c>src/python/bjc/_policy_files.py</c> writes it: a JSON object with <c>paths</c> or with
/// <c>json</c>, and the values of the flags of <c>bjc score</c>.
/// </summary>
internal static class PolicyRequest
{
    /// <summary>What messages call a table that comes from memory.</summary>
    private const string TableName = "the policy";

    public static PolicyFile Read(string request, Rules rules)
    {
        using var document = JsonDocument.Parse(request);
        var root = document.RootElement;
        return root.TryGetProperty("json", out var table)
            ? PolicyReader.Parse(table.GetString()!, TableName, rules, OptionsOf(root))
            : PolicyReader.Load(Texts(root, "paths"), rules, OptionsOf(root));
    }

    /// <summary>Reads a chart or a counting system for a finite shoe.</summary>
    public static CountingFile ReadSystem(string request, ShoeRules rules)
    {
        using var document = JsonDocument.Parse(request);
        return CountingFile.Load(Texts(document.RootElement, "paths"), rules, OptionsOf(document.RootElement));
    }

    private static PolicyOptions OptionsOf(JsonElement root) =>
        new()
        {
            RulesAreAssumed = root.GetProperty("rules_are_assumed").GetBoolean(),
            Upcards = Parsed(root, "upcards", PolicyOptions.ParseUpcards),
            Actions = Parsed(root, "actions", PolicyOptions.ParseActions),
            Missing = Parsed<Move?>(root, "missing", text => PolicyOptions.ParseMissing(text)),
            IllegalStands = Parsed(root, "illegal", PolicyOptions.ParseIllegalStands),
            Sheets = Texts(root, "sheets"),
        };

    private static T? Parsed<T>(JsonElement root, string name, Func<string, T> parse)
    {
        try
        {
            return root.GetProperty(name).GetString() is { } text ? parse(text) : default;
        }
        catch (BadInputException error)
        {
            throw new BadInputException($"{name}: {error.Message}");
        }
    }

    private static string[] Texts(JsonElement root, string name) =>
        [.. root.GetProperty(name).EnumerateArray().Select(item => item.GetString()!)];
}
