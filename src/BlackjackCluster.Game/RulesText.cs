using System.Globalization;

namespace BlackjackCluster.Game;

/// <summary>Rules as users type them.</summary>
internal static class RulesText
{
    public static IReadOnlyList<(string Name, Rules Rules)> Named { get; } =
    [
        ("vegas-s17", new Rules()),
        ("vegas-h17", new Rules { HitsSoft17 = true }),
        ("s17-surrender", new Rules { Surrender = true }),
        ("s17-no-das", new Rules { DoubleAfterSplit = false }),
        ("h17-surrender", new Rules { HitsSoft17 = true, Surrender = true }),
    ];

    public static IReadOnlyList<string> Keys { get; } = ["soft17", "payout", "double", "das", "max-hands", "surrender"];

    private static readonly string[] DoublingNames = ["any", "9-11", "10-11"];

    public static Rules Parse(string text)
    {
        if (!text.Contains('='))
        {
            var name = Spelling.Fold(text);
            return Named.FirstOrDefault(named => named.Name == name).Rules
                ?? throw new BadInputException(
                    $"'{text}' names no rules. {Spelling.Suggest(text, [.. Named.Select(named => named.Name)])} Changes look like soft17=hit,payout=6:5."
                );
        }

        var rules = Rules.Default;
        var seen = new HashSet<string>();
        foreach (var change in text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            if (change.Split('=', StringSplitOptions.TrimEntries) is not [var key, var value])
                throw new BadInputException(
                    $"'{change}' in '{text}' is not of the form key=value. Write changes like soft17=hit,payout=6:5."
                );
            if (!seen.Add(Spelling.Fold(key)))
                throw new BadInputException($"'{key}' is set twice in '{text}'. Keep one.");
            rules = Change(rules, key, value);
        }

        return rules;
    }

    /// <summary>Applies one change. Throws <see cref="BadInputException"/> with the key and value as typed.</summary>
    public static Rules Change(Rules rules, string key, string value)
    {
        var folded = Spelling.Fold(value);
        return Spelling.Fold(key) switch
        {
            "soft17" => rules with
            {
                HitsSoft17 = folded switch
                {
                    "hit" => true,
                    "stand" => false,
                    _ => throw Refuse("hit or stand"),
                },
            },
            "payout" => rules with
            {
                PayoutOdds = Odds(folded) ?? throw Refuse("odds from 1:1 to 10:1, such as 3:2 or 6:5"),
            },
            "double" => rules with
            {
                Doubling = Array.IndexOf(DoublingNames, folded) is >= 0 and var index
                    ? (Doubling)index
                    : throw Refuse("any, 9-11 or 10-11"),
            },
            "das" => rules with { DoubleAfterSplit = Spelling.Flag(value) ?? throw Refuse("true or false") },
            "max-hands" => rules with
            {
                MaxHands = Whole(folded) is >= 1 and <= Rules.MostHands and var hands
                    ? hands
                    : throw Refuse("1, 2, 3 or 4"),
            },
            "surrender" => rules with { Surrender = Spelling.Flag(value) ?? throw Refuse("true or false") },
            _ => throw new BadInputException($"'{key}' is not a rule. {Spelling.Suggest(key, Keys)}"),
        };

        BadInputException Refuse(string allowed) => new($"{key}={value} is not allowed. Use {allowed}.");
    }

    public static string Format(Rules rules) =>
        Named.FirstOrDefault(named => named.Rules == rules).Name
        ?? string.Join(
            ',',
            Settings(rules).Except(Settings(Rules.Default)).Select(setting => $"{setting.Key}={setting.Value}")
        );

    /// <summary>Every key with its value, in the order of <see cref="Keys"/>.</summary>
    public static IEnumerable<(string Key, string Value)> Settings(Rules rules) =>
        Keys.Zip([
            rules.HitsSoft17 ? "hit" : "stand",
            $"{rules.PayoutOdds.Win}:{rules.PayoutOdds.Stake}",
            DoublingNames[(int)rules.Doubling],
            rules.DoubleAfterSplit ? "true" : "false",
            rules.MaxHands.ToString(CultureInfo.InvariantCulture),
            rules.Surrender ? "true" : "false",
        ]);

    private static int? Whole(string text) =>
        int.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var value) ? value : null;

    private static (int, int)? Odds(string text)
    {
        (int? Win, int? Stake) odds = text.Split(':', '/') switch
        {
            [var left, var right] => (Whole(left), Whole(right)),
            _ when decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var ratio)
                    && ratio <= 10
                    && decimal.IsInteger(ratio * 1000) => ((int)(ratio * 1000), 1000),
            _ => (null, null),
        };
        if (odds is not ({ } win, > 0 and { } stake) || win < stake || win > 10L * stake)
            return null;
        var (divisor, rest) = (win, stake);
        while (rest != 0)
            (divisor, rest) = (rest, divisor % rest);
        return (win / divisor, stake / divisor);
    }
}
