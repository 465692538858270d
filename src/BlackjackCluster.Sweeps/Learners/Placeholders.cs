using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Learners;

/// <summary>
/// Replaces <c>${seed}</c>, <c>${args}</c> and <c>${NAME}</c> of a param in a command's arguments. Any other such text
/// stays, since it may be meant for a shell. A value never becomes more than one argument.
/// </summary>
internal static partial class Placeholders
{
    private const string Seed = "${seed}";

    /// <summary>
    /// The command as this run starts it. Its key covers the values, so runs that differ in one are never forked from
    /// the same process.
    /// </summary>
    public static CommandSpec Filled(RunSpec spec)
    {
        var values = ValuesOf(spec.Command);
        var filled = spec.Command.Clone();
        filled.Arguments.Clear();
        filled.Arguments.AddRange(spec.Command.Arguments.SelectMany(Words));
        return filled.Arguments.Count == 0 || filled.Arguments.Any(word => word.Contains('\0'))
            ? throw LearnerException.OfRun("With its params filled in, the command is empty or has a null character.")
            : filled;

        IEnumerable<string> Words(string argument) =>
            argument == CommandSpec.AllParams
                ? values.Select(param => $"--{param.Key}={param.Value}")
                : [Placeholder().Replace(argument, Value)];

        string Value(Match found) =>
            found.Value == Seed
                ? spec.Seed.ToString(CultureInfo.InvariantCulture)
                : values.GetValueOrDefault(found.Groups["name"].Value, found.Value);
    }

    /// <summary>The params that reach the learner through its arguments.</summary>
    public static IEnumerable<string> ParamsIn(CommandSpec command) =>
        ValuesOf(command)
            .Keys.Where(name =>
                command.Arguments.Any(word =>
                    word == CommandSpec.AllParams || word.Contains($"${{{name}}}", StringComparison.Ordinal)
                )
            );

    /// <summary>Text is given as it is, and any other value as JSON.</summary>
    private static OrderedDictionary<string, string> ValuesOf(CommandSpec command)
    {
        using var json = JsonDocument.Parse(command.ParamsJson);
        OrderedDictionary<string, string> values = [];
        foreach (var param in json.RootElement.EnumerateObject())
        {
            var isText = param.Value.ValueKind == JsonValueKind.String;
            values[param.Name] = isText ? param.Value.GetString()! : param.Value.GetRawText();
        }

        return values;
    }

    [GeneratedRegex(@"\$\{(?<name>[^${}]+)\}")]
    private static partial Regex Placeholder();
}
