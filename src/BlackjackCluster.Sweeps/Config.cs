using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using BlackjackCluster.Game;
using BlackjackCluster.Learning;

namespace BlackjackCluster.Sweeps;

/// <summary>Rules, a method with its parameters, and a budget. With a seed it is a run.</summary>
internal sealed class Config(Rules rules, Settings settings, long hands)
{
    private static readonly ConcurrentDictionary<Rules, string[]> RuleChanges = [];

    public Rules Rules => rules;

    public Settings Settings => settings;

    public Method Method => settings.Method;

    /// <summary>The budget as it was asked for.</summary>
    public long Hands => hands;

    public long HandsPerGeneration { get; } = settings.HandsPerGeneration;

    public long Generations => hands / HandsPerGeneration;

    /// <summary>
    /// The method and a hash of all that decides the results. The budget is left out so that a run can train on,
    /// and defaults are left out so that a new parameter changes no id.
    /// </summary>
    public string Id =>
        field ??=
            $"{Method.Name}-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(ToString())), 0, 8)}";

    private static string[] ChangesOf(Rules rules) =>
        [
            .. RulesText
                .Settings(rules)
                .Except(RulesText.Settings(Rules.Default))
                .Select(rule => $"rules.{rule.Key}={rule.Value}"),
        ];

    /// <summary>The method and its changes to the defaults. Ids are hashes of this text, so its form must not change.</summary>
    public override string ToString() =>
        string.Join(
            ' ',
            Method
                .Parameters.Where(parameter => !parameter.OnlyCutsWork && settings[parameter] != parameter.Default)
                .Select(parameter => $"{parameter.Name}={parameter.Format(settings[parameter])}")
                .Concat(RuleChanges.GetOrAdd(rules, ChangesOf))
                .Order(StringComparer.Ordinal)
                .Prepend(Method.Name)
        );
}
