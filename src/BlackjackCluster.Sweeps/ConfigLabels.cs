using System.Globalization;
using System.Text.RegularExpressions;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Learning.Parameters;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps;

/// <summary>Short names for people, such as <c>cem sigma=0.5</c>: the contender, and its choices.</summary>
internal sealed partial class ConfigLabels(IReadOnlyList<Config> configs, bool withBudgets = true, bool withCode = true)
{
    private const int DrawnDigits = 4;
    private const int AllDigits = 17;
    private const int DigestLetters = 8;
    private const int LongestValue = 60;

    private readonly bool rulesVary = Varies(configs, config => config.Problem);

    private readonly Dictionary<string, Differences> contenders = configs
        .GroupBy(config => config.Contender.Name)
        .ToDictionary(rivals => rivals.Key, rivals => DifferencesAmong([.. rivals]));

    /// <summary>By id, the digits of the configs that would read like another with the usual number.</summary>
    private Dictionary<string, int> Digits => field ??= DigitsNeeded();

    public string Of(Config config) =>
        string.Join(
            ' ',
            new[] { config.Contender.Name, rulesVary ? config.Problem.Id : "", ChoiceOf(config) }.Where(words =>
                words.Length > 0
            )
        );

    public string OfContender(Config config) => config.Contender.Name + (rulesVary ? $" {config.Problem}" : "");

    /// <summary>What tells a config from the others of its contender.</summary>
    public string ChoiceOf(Config config) => ChoiceOf(config, Digits.GetValueOrDefault(config.Id, DrawnDigits));

    private static Differences DifferencesAmong(List<Config> rivals)
    {
        string[] swept =
        [
            .. rivals
                .Select(config => config.Method)
                .Distinct()
                .SelectMany(method => method.Parameters)
                .Where(parameter => !parameter.OnlyCutsWork)
                .Select(parameter => parameter.Name)
                .Distinct()
                .Where(name => Varies(rivals, config => config.Settings.Find(name))),
        ];
        var longTexts = rivals
            .SelectMany(config =>
                swept.Select(name => config.Settings.Find(name)?.Shown).Append(config.Command?.ToString())
            )
            .OfType<string>()
            .Where(text => text.Length > LongestValue)
            .Distinct()
            .ToList();
        return new Differences(
            swept,
            Method: Varies(rivals, config => config.Method.Name),
            Hands: Varies(rivals, config => config.Hands),
            CommandLine: Varies(rivals, config => config.Command?.ArgumentsJson),
            Code: Varies(rivals, config => config.Command?.CodeId),
            longTexts.Zip(ShortLabels.Apart(longTexts, LongestValue)).ToDictionary()
        );
    }

    private static bool Varies<T>(IEnumerable<Config> configs, Func<Config, T> of) =>
        configs.Select(of).Distinct().Skip(1).Any();

    /// <summary>A typed number stays whole, and a drawn one is rounded, also inside a list or a map.</summary>
    private static string Rounded(ParameterValue value, int digits)
    {
        return value.Kind is ValueKind.Number or ValueKind.Json && digits < AllDigits
            ? DrawnNumber().Replace(value.Shown, number => Round(number.Value))
            : value.Shown;

        // Leading nines do not count as digits, or a decay would read as 1.
        string Round(string number)
        {
            var isNearOne = number.StartsWith("0.99", StringComparison.Ordinal);
            var nines = isNearOne ? number.Skip(2).TakeWhile(digit => digit == '9').Count() : 0;
            return double.Parse(number, CultureInfo.InvariantCulture)
                .ToString($"G{digits + nines}", CultureInfo.InvariantCulture);
        }
    }

    /// <summary>Nobody types a fraction of more than twelve characters.</summary>
    [GeneratedRegex(@"(?=[0-9.]{13})[0-9]+\.[0-9]+([eE][-+]?[0-9]+)?")]
    private static partial Regex DrawnNumber();

    private Dictionary<string, int> DigitsNeeded()
    {
        Dictionary<string, int> needed = [];
        var alike = configs.ToList();
        for (var digits = DrawnDigits; digits < AllDigits && alike.Count > 0; digits++)
        {
            alike =
            [
                .. alike
                    .GroupBy(config => (config.Contender, ChoiceOf(config, digits)))
                    .Where(same => same.Count() > 1 && Varies(same, config => ChoiceOf(config, AllDigits)))
                    .SelectMany(same => same),
            ];
            alike.ForEach(config => needed[config.Id] = digits + 1);
        }

        return needed;
    }

    private string ChoiceOf(Config config, int digits)
    {
        var differences = contenders[config.Contender.Name];
        List<string> words = differences.Method ? [config.Method.Name] : [];
        if (differences.CommandLine && config.Command is not null)
            words.Add($"({Short(config.Command.ToString())})");
        else if (withCode && differences.Code && config.Command is not null)
            words.Add($"code={Excerpt.Of(config.Command.Version ?? config.Command.Digest[..DigestLetters])}");
        foreach (var name in differences.Parameters)
        {
            if (config.Settings.Find(name) is not { } value)
                continue;
            var rounded = Rounded(value, digits);
            words.Add($"{name}={Short(rounded.Length <= LongestValue ? rounded : value.Shown)}");
        }

        if (withBudgets && differences.Hands)
            words.Add($"{config.Problem.Unit}={config.Hands}");
        return string.Join(' ', words);

        string Short(string text) => Excerpt.Of(differences.ShortForms.GetValueOrDefault(text, text));
    }

    /// <summary>What varies among one contender's configs, and short forms of their long values.</summary>
    private sealed record Differences(
        string[] Parameters,
        bool Method,
        bool Hands,
        bool CommandLine,
        bool Code,
        Dictionary<string, string> ShortForms
    );
}
