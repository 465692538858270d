using System.Globalization;
using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Game;

/// <summary>Rules as users type them.</summary>
internal static class RulesText
{
    /// <summary>Rules with two names are written with the first.</summary>
    public static IReadOnlyList<(string Name, Rules Rules)> Named { get; } =
    [
        ("vegas-s17", new Rules()),
        ("vegas-h17", new Rules { HitsSoft17 = true }),
        ("s17-surrender", new Rules { Surrender = true }),
        ("s17-no-das", new Rules { DoubleAfterSplit = false }),
        ("h17-surrender", new Rules { HitsSoft17 = true, Surrender = true }),
        ("gymnasium", Rules.OfGymnasium(Variant.Gymnasium)),
        ("gymnasium-natural", Rules.OfGymnasium(Variant.GymnasiumNatural)),
        ("gymnasium-plain", Rules.OfGymnasium(Variant.GymnasiumPlain)),
        ("sutton-barto", Rules.OfGymnasium(Variant.Gymnasium)),
    ];

    /// <summary>The keys that are written even where they have their default.</summary>
    public static IReadOnlyList<string> Keys { get; } = ["soft17", "payout", "double", "das", "max-hands", "surrender"];

    /// <summary>The keys that a user may set.</summary>
    public static IReadOnlyList<string> AllKeys { get; } = [.. Keys, "peek", "resplit-aces"];

    private static readonly string[] DoublingNames = ["any", "9-11", "10-11", "none"];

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
                PayoutOdds = TypedOdds.Read(folded) ?? throw Refuse("odds from 1:1 to 10:1, such as 3:2 or 6:5"),
            },
            "double" => rules with { Doubling = DoublingOf(folded) ?? throw Refuse("any, 9-11 or 10-11") },
            "das" => rules with { DoubleAfterSplit = Spelling.Flag(value) ?? throw Refuse("true or false") },
            "max-hands" => rules with { MaxHands = HandsOf(folded) ?? throw Refuse("1, 2, 3 or 4") },
            "surrender" => rules with { Surrender = Spelling.Flag(value) ?? throw Refuse("true or false") },
            "peek" => rules with { Peek = Spelling.Flag(value) ?? throw Refuse("true or false") },
            "resplit-aces" => rules with { ResplitAces = Spelling.Flag(value) ?? throw Refuse("true or false") },
            _ => throw new BadInputException($"'{key}' is not a rule. {Spelling.Suggest(key, AllKeys)}"),
        };

        BadInputException Refuse(string allowed) => new($"{key}={value} is not allowed. Use {allowed}.");
    }

    public static string Format(Rules rules) =>
        Named.FirstOrDefault(named => named.Rules == rules).Name
        ?? string.Join(
            ',',
            Settings(rules).Except(Settings(Rules.Default)).Select(setting => $"{setting.Key}={setting.Value}")
        );

    /// <summary>
    /// The keys and values that tell these rules from all others. Config ids are hashed from them, so they must never
    /// change for rules that have been released.
    /// </summary>
    public static IEnumerable<(string Key, string Value)> Settings(Rules rules) =>
        rules.IsGymnasium ? [("game", Format(rules))] : KeysOf([rules]).Select(key => (key, ValueOf(rules, key)));

    /// <summary>
    /// The columns of a table of rule sets: <see cref="Keys"/>, and any other that one of the sets changes.
    /// </summary>
    public static IReadOnlyList<string> KeysOf(IEnumerable<Rules> sets)
    {
        Rules[] listed = [.. sets];
        return [.. AllKeys.Where(key => Keys.Contains(key) || listed.Any(rules => Changes(rules, key)))];
    }

    /// <summary>The value of one of <see cref="AllKeys"/>.</summary>
    public static string ValueOf(Rules rules, string key) =>
        key switch
        {
            "soft17" => rules.HitsSoft17 ? "hit" : "stand",
            "payout" => $"{rules.PayoutOdds.Win}:{rules.PayoutOdds.Stake}",
            "double" => DoublingNames[(int)rules.Doubling],
            "das" => Written(rules.DoubleAfterSplit),
            "max-hands" => rules.MaxHands.ToString(CultureInfo.InvariantCulture),
            "surrender" => Written(rules.Surrender),
            "peek" => Written(rules.Peek),
            "resplit-aces" => Written(rules.ResplitAces),
            _ => throw new ArgumentOutOfRangeException(nameof(key), key, "This is not a rule."),
        };

    private static bool Changes(Rules rules, string key) => ValueOf(rules, key) != ValueOf(Rules.Default, key);

    private static string Written(bool flag) => flag ? "true" : "false";

    private static Doubling? DoublingOf(string name)
    {
        // A game without doubling has other cells, so it can only be chosen by its name.
        var index = Array.IndexOf(DoublingNames, name);
        return index is < 0 or (int)Doubling.None ? null : (Doubling)index;
    }

    private static int? HandsOf(string text)
    {
        var hands = TypedNumber.Digits(text);
        return hands is >= 1 and <= Rules.MostHands ? hands : null;
    }
}
