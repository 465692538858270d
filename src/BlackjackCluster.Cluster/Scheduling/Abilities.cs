using BlackjackCluster.Learning;
using BlackjackCluster.Sweeps;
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

    public static string NeedOf(Config config) => config.Command is { } command ? NeedOf(command) : config.Method.Name;

    public static string NeedOf(LearnerCommand command) => AnyCommand + command.Key;

    public static string NeedOf(RunSpec spec) => spec.Command is { } command ? AnyCommand + command.Key : spec.Method;

    public static bool Cover(IReadOnlyList<string> offered, string need) =>
        offered.Contains(need) || (IsCommand(need) && offered.Contains(AnyCommand));

    /// <summary>To follow "waiting for".</summary>
    public static string Describe(string need) =>
        IsCommand(need) ? "a worker with --allow-commands that can run it" : $"a worker that has the method {need}";

    private static bool IsCommand(string need) => need.StartsWith(AnyCommand, StringComparison.Ordinal);
}
