using System.Globalization;
using BlackjackCluster.Learning.Parameters;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Sweeps;

/// <summary>Short names for people, such as <c>cem sigma=0.5</c>: the method, and what tells configs apart.</summary>
internal sealed class ConfigLabels(IReadOnlyList<Config> configs, bool withBudgets = true, bool withCode = true)
{
    /// <summary>A longer number was drawn rather than typed.</summary>
    private const int LongestTypedNumber = 12;

    private const int DrawnDigits = 4;
    private const int DigestLetters = 8;

    private readonly bool rulesVary = Varies(configs, config => config.Problem);

    private readonly Dictionary<string, Differences> methods = configs
        .GroupBy(config => config.Method.Name)
        .ToDictionary(rivals => rivals.Key, rivals => DifferencesAmong([.. rivals]));

    public string Of(Config config)
    {
        var differences = methods[config.Method.Name];
        List<string> words = [config.Method.Name];
        if (rulesVary)
            words.Add(config.Problem.Id);
        if (differences.CommandLine && config.Command is not null)
            words.Add($"({FileErrors.Quote(config.Command.ToString())})");
        else if (withCode && differences.Code && config.Command is not null)
            words.Add($"code={FileErrors.Quote(config.Command.Version ?? config.Command.Digest[..DigestLetters])}");
        foreach (var name in differences.Parameters)
        {
            if (config.Settings.Find(name) is { } value)
                words.Add($"{name}={Short(value)}");
        }

        if (withBudgets && differences.Hands)
            words.Add($"{config.Problem.Unit}={config.Hands}");
        return string.Join(' ', words);
    }

    private static Differences DifferencesAmong(List<Config> rivals)
    {
        var swept = rivals
            .Select(config => config.Method)
            .Distinct()
            .SelectMany(method => method.Parameters)
            .Where(parameter => !parameter.OnlyCutsWork)
            .Select(parameter => parameter.Name)
            .Distinct()
            .Where(name => Varies(rivals, config => config.Settings.Find(name)));
        return new Differences(
            [.. swept],
            Hands: Varies(rivals, config => config.Hands),
            CommandLine: Varies(rivals, config => config.Command?.ArgumentsJson),
            Code: Varies(rivals, config => config.Command?.CodeId)
        );
    }

    private static bool Varies<T>(IEnumerable<Config> configs, Func<Config, T> of) =>
        configs.Select(of).Distinct().Skip(1).Any();

    /// <summary>A typed value stays whole, and a drawn one is rounded.</summary>
    private static string Short(ParameterValue value)
    {
        if (value.Kind != ValueKind.Number || value.Text.Length <= LongestTypedNumber)
            return FileErrors.Quote(value.Shown);

        // Leading nines do not count as digits, or a decay would read as 1.
        var isNearOne = value.Text.StartsWith("0.99", StringComparison.Ordinal);
        var nines = isNearOne ? value.Text.Skip(2).TakeWhile(digit => digit == '9').Count() : 0;
        return value.Number.ToString($"G{DrawnDigits + nines}", CultureInfo.InvariantCulture);
    }

    /// <summary>What varies among one method's configs.</summary>
    private sealed record Differences(string[] Parameters, bool Hands, bool CommandLine, bool Code);
}
