using System.Security.Cryptography;
using System.Text;
using BlackjackCluster.Learning;
using BlackjackCluster.Learning.Parameters;
using BlackjackCluster.Sweeps.Problems;

namespace BlackjackCluster.Sweeps.Runs;

/// <summary>A problem, a method with its parameters, and a budget. With a seed it is a run.</summary>
internal sealed class Config(
    Problem problem,
    Settings settings,
    long hands,
    LearnerCommand? command = null,
    string? label = null
)
{
    private const int IdBytes = 8;

    public Problem Problem => problem;

    public Settings Settings => settings;

    public Method Method => settings.Method;

    /// <summary>What its entry is called in comparisons, or null if that goes by the method. It is in no id.</summary>
    public string? Label => label;

    /// <summary>The configs that share this are tuned together, and have one winner.</summary>
    public (string Name, Problem Problem) Contender => (label ?? Method.Name, problem);

    /// <summary>Null for a built-in method.</summary>
    public LearnerCommand? Command => command;

    /// <inheritdoc cref="LearnerCommand.IsOutdated"/>
    public bool IsOutdated => command is { IsOutdated: true };

    /// <summary>The budget as it was asked for.</summary>
    public long Hands => hands;

    /// <summary>
    /// The hands in one unit of a run's progress. A built-in method counts its progress in generations. The generations
    /// of a user's learner have no fixed size, so it counts hands or steps, and this is 1.
    /// </summary>
    public long HandsPerGeneration { get; } = settings.HandsPerGeneration;

    /// <summary>The progress at which a run has used its budget.</summary>
    public long FinalProgress => hands / HandsPerGeneration;

    /// <summary>The parameters as one JSON object. They are sorted, since their order is in no id.</summary>
    public string ParamsJson
    {
        get
        {
            var members = settings
                .Values.OrderBy(setting => setting.Parameter.Name, StringComparer.Ordinal)
                .Select(setting => $"{ParameterValue.Quote(setting.Parameter.Name)}: {setting.Value.Json}");
            return $"{{{string.Join(", ", members)}}}";
        }
    }

    /// <summary>
    /// The method and a hash of all that decides the results. The budget is left out so that a run can train on,
    /// and defaults are left out so that a new parameter changes no id.
    /// </summary>
    public string Id => field ??= $"{Method.Name}-{Hash(Identity())}";

    /// <summary>A config with the same id.</summary>
    public Config With(long? hands = null, string? label = null) =>
        new(Problem, Settings, hands ?? Hands, Command, label ?? Label);

    /// <summary>The method and its changes to the defaults. Ids hash this text, so its form must not change.</summary>
    public override string ToString()
    {
        var changes = settings
            .Values.Where(setting => !setting.Parameter.OnlyCutsWork && !setting.Parameter.IsDefault(setting.Value))
            .Select(setting => $"{setting.Parameter.Name}={setting.Value.Shown}")
            .Concat(problem.IdParts)
            .Order(StringComparer.Ordinal);
        return string.Join(' ', changes.Prepend(Method.Name));
    }

    private static string Hash(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, IdBytes);

    private string Identity()
    {
        if (command is null)
            return ToString();
        var ofProblem = problem.IdParts.Order(StringComparer.Ordinal);
        string[] parts = [Method.Name, command.ArgumentsJson, command.CodeId, ParamsJson, .. ofProblem];
        if (command.Environment != LearnerCommand.FirstEnvironment)
            parts = [.. parts, $"environment={command.Environment}"];
        return string.Join('\n', parts);
    }
}
