using System.Globalization;
using BlackjackCluster.Learning;

namespace BlackjackCluster.Sweeps;

/// <summary>Short names for people, such as <c>cem sigma=0.5</c>: the method, and only what tells configs apart.</summary>
internal sealed class ConfigLabels(IReadOnlyList<Config> configs, bool withBudgets = true)
{
    private readonly bool rulesVary = Varies(configs, config => config.Rules);

    private readonly Dictionary<string, (Parameter[] Swept, bool HandsVary)> methods = configs
        .GroupBy(config => config.Method.Name)
        .ToDictionary(
            rivals => rivals.Key,
            rivals =>
                (
                    rivals
                        .First()
                        .Method.Parameters.Where(parameter =>
                            !parameter.OnlyCutsWork && Varies(rivals, config => config.Settings[parameter])
                        )
                        .ToArray(),
                    withBudgets && Varies(rivals, config => config.Hands)
                )
        );

    public string Of(Config config)
    {
        var (swept, handsVary) = methods[config.Method.Name];
        List<string> words = [config.Method.Name];
        if (rulesVary)
            words.Add(config.Rules.ToString());
        words.AddRange(swept.Select(parameter => $"{parameter.Name}={Short(parameter, config.Settings[parameter])}"));
        if (handsVary)
            words.Add($"hands={config.Hands}");
        return string.Join(' ', words);
    }

    private static bool Varies<T>(IEnumerable<Config> configs, Func<Config, T> of) =>
        configs.Select(of).Distinct().Skip(1).Any();

    /// <summary>A typed value stays whole, and a drawn one is rounded. Leading nines do not count as digits, or a decay would read as 1.</summary>
    private static string Short(Parameter parameter, double value) =>
        parameter.Format(value) is var full && (parameter.Kind != ParameterKind.Real || full.Length <= 12)
            ? full
            : value.ToString(
                $"G{4 + (full.StartsWith("0.99", StringComparison.Ordinal) ? full.Skip(2).TakeWhile(digit => digit == '9').Count() : 0)}",
                CultureInfo.InvariantCulture
            );
}
