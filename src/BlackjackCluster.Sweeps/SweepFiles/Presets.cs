using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>The sweep files that are built in: those in the Presets folder.</summary>
internal static class Presets
{
    private const string Prefix = "Presets/";

    public static IReadOnlyList<string> Names { get; } =
    [
        .. typeof(Presets)
            .Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(resource => resource[Prefix.Length..])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>Null if there is no such preset.</summary>
    public static string? Text(string name) =>
        Names.Contains(Spelling.Fold(name)) ? EmbeddedText.Read(typeof(Presets), Prefix + Spelling.Fold(name)) : null;

    /// <summary>The preset as a file to edit: its own opening comment, then every key with what it does.</summary>
    public static string Commented(string name)
    {
        var text = Text(name)
            ?? throw new BadInputException($"'{name}' is not a preset. {Spelling.Suggest(name, Names)}");
        var errors = new FileErrors(name);
        var plan = PlanReader.Read(YamlTree.Read(text, errors), Spelling.Fold(name), null, errors);
        errors.ThrowIfAny();
        var opening = text.Split('\n').TakeWhile(line => line.StartsWith('#'));
        return string.Join('\n', [.. opening, SweepText.Commented(plan)]);
    }
}
