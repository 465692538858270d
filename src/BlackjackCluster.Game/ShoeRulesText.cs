using System.Globalization;
using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Game;

/// <summary>
/// Rules as users type them, for either kind of shoe. <see cref="RulesText"/> reads the rules of play.
/// </summary>
internal static class ShoeRulesText
{
    public static IReadOnlyList<(string Name, ShoeRules Rules)> Named { get; } =
    [
        ("single-deck", ShoeRules.Of(Rules.Default, 1)),
        ("double-deck", ShoeRules.Of(Rules.Default, 2)),
        ("six-deck", ShoeRules.Of(Rules.Default, 6)),
    ];

    /// <summary>The keys that a finite shoe adds to <see cref="RulesText.AllKeys"/>.</summary>
    public static IReadOnlyList<string> Keys { get; } = ["decks", "penetration", "max-bet", "insurance", "exam-shoes"];

    /// <summary>Reads a name or a list of changes. <c>Shoe</c> is null where the shoe is infinite.</summary>
    public static (Rules Table, ShoeRules? Shoe) Parse(string text)
    {
        if (!text.Contains('='))
            return ByName(text);

        List<(string Key, string Value)> changes = [];
        foreach (var change in text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            if (change.Split('=', StringSplitOptions.TrimEntries) is not [var key, var value])
                throw new BadInputException(
                    $"'{change}' in '{text}' is not of the form key=value. Write changes like decks=6,soft17=hit."
                );
            if (changes.Exists(earlier => Spelling.Fold(earlier.Key) == Spelling.Fold(key)))
                throw new BadInputException($"'{key}' is set twice in '{text}'. Keep one.");
            changes.Add((key, value));
        }

        return FromChanges(changes);
    }

    /// <summary>Applies changes to <c>vegas-s17</c>. Their order does not matter.</summary>
    public static (Rules Table, ShoeRules? Shoe) FromChanges(IReadOnlyList<(string Key, string Value)> changes)
    {
        var table = Rules.Default;
        int? decks = null;
        List<(string Key, string Value)> needingDecks = [];
        foreach (var (key, value) in changes)
        {
            var folded = Spelling.Fold(key);
            if (folded == "decks")
                decks = DecksOf(key, value);
            else if (Keys.Contains(folded))
                needingDecks.Add((key, value));
            else if (RulesText.AllKeys.Contains(folded))
                table = RulesText.Change(table, key, value);
            else
                throw new BadInputException(
                    $"'{key}' is not a rule. {Spelling.Suggest(key, [.. RulesText.AllKeys, .. Keys])}"
                );
        }

        if (decks is { } count)
            return (table, needingDecks.Aggregate(ShoeRules.Of(table, count), Change));
        if (needingDecks is [var first, ..])
            throw new BadInputException(
                $"{first.Key}={first.Value} needs a finite shoe. Set decks to a number from 1 to {ShoeRules.MostDecks}."
            );
        return (table, null);
    }

    public static string Format(ShoeRules rules)
    {
        if (Named.FirstOrDefault(named => named.Rules == rules).Name is { } name)
            return name;
        var defaults = Settings(ShoeRules.Of(Rules.Default, rules.Decks)).Where(setting => setting.Key != "decks");
        return string.Join(',', Settings(rules).Except(defaults).Select(setting => $"{setting.Key}={setting.Value}"));
    }

    /// <summary>What tells these rules from all others, for ids and for the columns of tables.</summary>
    public static IEnumerable<(string Key, string Value)> Settings(ShoeRules rules) =>
        [
            ("decks", rules.Decks.ToString(CultureInfo.InvariantCulture)),
            ("penetration", rules.Penetration.ToString("0.############################", CultureInfo.InvariantCulture)),
            ("max-bet", rules.MaxBet.ToString(CultureInfo.InvariantCulture)),
            ("insurance", rules.Insurance ? "true" : "false"),
            .. RulesText.Settings(rules.Table),
            .. ExamSetting(rules.ExamShoes),
        ];

    private static (string, string)[] ExamSetting(int shoes) =>
        shoes == ShoeRules.MostExamShoes ? [] : [("exam-shoes", shoes.ToString(CultureInfo.InvariantCulture))];

    private static (Rules Table, ShoeRules? Shoe) ByName(string text)
    {
        var name = Spelling.Fold(text);
        if (Named.FirstOrDefault(named => named.Name == name).Rules is { } shoe)
            return (shoe.Table, shoe);
        if (RulesText.Named.FirstOrDefault(named => named.Name == name).Rules is { } table)
            return (table, null);
        string[] names = [.. RulesText.Named.Select(named => named.Name), .. Named.Select(named => named.Name)];
        throw new BadInputException(
            $"'{text}' names no rules. {Spelling.Suggest(text, names)} Changes look like soft17=hit,payout=6:5."
        );
    }

    private static int? DecksOf(string key, string value) =>
        Spelling.Fold(value) == "infinite"
            ? null
            : (int?)TypedNumber.Within(value, 1, ShoeRules.MostDecks)
                ?? throw Refuse(key, value, $"1 to {ShoeRules.MostDecks}, or infinite");

    private static ShoeRules Change(ShoeRules rules, (string Key, string Value) change)
    {
        var (key, value) = change;
        return Spelling.Fold(key) switch
        {
            "penetration" => rules with
            {
                Penetration = PenetrationOf(value) ?? throw Refuse(key, value, "0 to 0.9, such as 0.75 or 75%"),
            },
            "max-bet" => rules with { MaxBet = Whole(1, ShoeRules.HighestMaxBet) },
            "exam-shoes" => rules with { ExamShoes = Whole(ShoeRules.FewestExamShoes, ShoeRules.MostExamShoes) },
            _ => rules with { Insurance = Spelling.Flag(value) ?? throw Refuse(key, value, "true or false") },
        };

        int Whole(int least, int most) =>
            (int?)TypedNumber.Within(value, least, most)
            ?? throw Refuse(key, value, $"a whole number from {least} to {most}");
    }

    private static decimal? PenetrationOf(string value)
    {
        var text = value.Trim();
        var isPercent = text.EndsWith('%');
        if (TypedNumber.Real(isPercent ? text[..^1] : text) is not (>= 0 and <= 100 and var number))
            return null;
        var share = (decimal)number / (isPercent ? 100 : 1);
        return share <= ShoeRules.DeepestPenetration ? share : null;
    }

    private static BadInputException Refuse(string key, string value, string allowed) =>
        new($"{key}={value} is not allowed. Use {allowed}.");
}
