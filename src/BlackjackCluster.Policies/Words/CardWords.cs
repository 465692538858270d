using System.Text.RegularExpressions;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Policies.Words;

/// <summary>Cards as people type them.</summary>
internal static partial class CardWords
{
    private static readonly string[] Numbers =
    [
        .. "zero one two three four five six seven eight nine ten eleven twelve thirteen".Split(' '),
        .. "fourteen fifteen sixteen seventeen eighteen nineteen twenty twentyone".Split(' '),
    ];

    /// <summary>A card by its letter, its name or its value, with the ace as 11.</summary>
    public static int? Card(string typed)
    {
        var text = InDigits(Spelling.Fold(typed));
        if (text is "a" or "t")
            return text == "a" ? Cards.Ace : 10;
        var value = TypedText.SmallInteger(text);
        return value is >= Cards.Lowest and <= Cards.Ace ? value : null;
    }

    /// <summary>
    /// A card as the name of a column or a key, such as <c>vs 2</c>, <c>10/J/Q/K</c>, or 1 for the ace.
    /// </summary>
    public static int? Upcard(string typed)
    {
        if (typed.Length is 0 or > TypedText.LongestLabel)
            return null;
        var text = DealerWords().Replace(Spelling.Fold(typed), "");
        List<string> names = TypedText.SmallInteger(text) is null
            ? [.. Alternatives().Split(text).Where(name => name.Length > 0)]
            : [text];

        // One name twice, as in 8,8, is a pair.
        if (names.Distinct().Count() < names.Count)
            return null;
        var cards = names.Select(name => TypedText.SmallInteger(InDigits(name)) == 1 ? Cards.Ace : Card(name));
        return cards.Distinct().ToList() is [var only] ? only : null;
    }

    /// <summary>
    /// Lower-case text with <c>8</c> for eight, <c>8s</c> for eights, <c>a</c> for ace and <c>t</c> for a face.
    /// </summary>
    public static string InDigits(string text) =>
        Letters()
            .Replace(text.Replace("twenty-one", "21").Replace("twenty one", "21"), word => InDigitsOrAsIs(word.Value));

    private static string InDigitsOrAsIs(string word)
    {
        var singular = word == "sixes" ? "six" : word.TrimEnd('s');
        var number = Array.IndexOf(Numbers, singular);
        var digits = singular switch
        {
            "ace" => "a",
            "deuce" => "2",
            "jack" or "queen" or "king" or "face" or "j" or "q" or "k" => "t",
            _ => number < 0 ? null : $"{number}",
        };
        return digits is null ? word : digits + (singular == word ? "" : "s");
    }

    [GeneratedRegex("[a-z]+")]
    private static partial Regex Letters();

    [GeneratedRegex(@"^(?:(?:dealer(?:'?s)?|up-?card|up|card|show(?:s|ing)|vs?\.?|d(?!e))[ :=-]*)+")]
    private static partial Regex DealerWords();

    [GeneratedRegex(@"[/,() ]+|(?<=.)-|\bor\b")]
    private static partial Regex Alternatives();
}
