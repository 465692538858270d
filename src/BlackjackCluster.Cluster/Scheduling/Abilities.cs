using BlackjackCluster.Learning.Optimizers;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>
/// The words by which a worker says what it can run, and a run what it needs: a built-in method's name, one command
/// with its files, or any command.
/// </summary>
internal static class Abilities
{
    public const string AnyCommand = "command:";

    public static IEnumerable<string> BuiltIn => Methods.All.Select(method => method.Name);

    public static string RequiredBy(Config config) =>
        config.Command is { } command ? RequiredBy(command) : config.Method.Name;

    public static string RequiredBy(LearnerCommand command) => AnyCommand + command.Key;

    public static string RequiredBy(RunSpec spec) =>
        spec.Command is { } command ? AnyCommand + command.Key : spec.Method;

    public static bool Cover(IReadOnlyList<string> offered, string ability) =>
        offered.Contains(ability) || (IsCommand(ability) && offered.Contains(AnyCommand));

    /// <summary>Describes a worker with this ability, in words that can follow "waiting for".</summary>
    public static string Describe(string ability) =>
        IsCommand(ability)
            ? "a worker with --allow-commands that can run it"
            : $"a worker that has the method {ability}";

    private static bool IsCommand(string ability) => ability.StartsWith(AnyCommand, StringComparison.Ordinal);
}
