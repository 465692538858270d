using System.Text.RegularExpressions;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Policies.Words;

/// <summary>The labels of a chart's hands, as people type them.</summary>
internal static partial class HandLabels
{
    public const string Examples = "16, Hard 16, 17+, 5-8, A7, Soft 18, 8,8, TT or AA";

    /// <summary>A hit on 21 that draws a ten.</summary>
    private const int HighestBust = 31;
    private const string Rank = "(?:10|11|[2-9]|[tajqk])";

    /// <summary>Whether a label names hands in any section.</summary>
    public static bool IsLabel(string typed) =>
        Rows(typed, HandGroup.Hard) is not null || Rows(typed, HandGroup.Pair) is not null;

    /// <summary>
    /// The rows that a label stands for: none for a total that no decision has, such as 2 or 25, and null if it is not
    /// understood. A bare number belongs to the group of its section.
    /// </summary>
    public static IReadOnlyList<ChartRow>? Rows(string typed, HandGroup section)
    {
        if (typed.Length > TypedText.LongestLabel)
            return null;
        var text = Normalized(typed);
        if (text is "bust" or "busted")
            return [];
        if (text is "bj" or "blackjack")
            return [new ChartRow(HandGroup.Soft, 21)];

        var parts = Label().Match(text).Groups;
        HandGroup? named = parts["group"].Success ? GroupOf(parts["group"].Value) : null;
        if (Ends(parts["body"].Value, named, named ?? section) is not [var first, .., var last])
            return null;
        if (
            first.Group != last.Group
            || first.Group != (named ?? first.Group)
            || Math.Max(first.Number, last.Number) > HighestBust
        )
            return null;

        var lowest = Math.Min(first.Number, last.Number);
        var highest = Math.Max(first.Number, last.Number);
        Func<int, bool> covers = parts["bound"].Value switch
        {
            "" => number => number >= lowest && number <= highest,
            "<" or "under" or "below" => number => number < highest,
            ">" or "over" or "above" => number => number > lowest,
            _ when parts["upward"].Success => number => number >= lowest,
            _ => number => number <= highest,
        };
        return [.. ChartRow.All(first.Group).Where(row => covers(row.Number))];
    }

    /// <summary>Without spaces, brackets and quotes, and with a comma between two cards that they kept apart.</summary>
    private static string Normalized(string typed)
    {
        var text = Dashes().Replace(Spelling.Fold(typed), "-").Replace("≤", "<=").Replace("≥", ">=");
        text = CardWords.InDigits(Wrapping().Replace(text, "")).Trim().TrimEnd(':');
        text = SpacedCards().Replace(text, "$1,$2");
        return string.Concat(text.Where(letter => !char.IsWhiteSpace(letter)));
    }

    private static HandGroup GroupOf(string word) =>
        word switch
        {
            "h" or "hard" => HandGroup.Hard,
            "s" or "soft" => HandGroup.Soft,
            _ => HandGroup.Pair,
        };

    /// <summary>The first and the last hand of a span, which are the same for a single hand.</summary>
    private static ChartRow[] Ends(string text, HandGroup? named, HandGroup group)
    {
        // The total 22 is no pair of twos once it is called hard or soft.
        if (named is HandGroup.Hard or HandGroup.Soft && text == "22")
            return [new(group, 22), new(group, 22)];
        if (One(text, group) is { } hand)
            return [hand, hand];
        var span = Span().Match(text);
        if (!span.Success || One(span.Groups[2].Value, group) is not { } last)
            return [];
        if (span.Groups[1].Value == "22" && last.Group != HandGroup.Pair)
            return [new(group, 22), last];
        return One(span.Groups[1].Value, group) is { } first ? [first, last] : [];
    }

    private static ChartRow? One(string text, HandGroup group)
    {
        if ((OfTwoCards(text) ?? OfBothTotals(text)) is { } hand)
            return hand;
        if (text is "1,1" or "1-1" || (group == HandGroup.Pair && text == "1"))
            return new ChartRow(HandGroup.Pair, Cards.Ace);
        if (text.EndsWith('s'))
        {
            // 8s is a pair, and 18s a soft total.
            if (CardWords.Card(text[..^1]) is { } rank)
                return new ChartRow(HandGroup.Pair, rank);
            return Total(text[..^1], HandGroup.Soft);
        }

        if (group == HandGroup.Pair)
            return CardWords.Card(text) is { } rank ? new ChartRow(group, rank) : null;
        return Total(text, group);
    }

    private static ChartRow? Total(string text, HandGroup group) =>
        WholeNumber().IsMatch(text) && TypedText.SmallInteger(text) is { } total ? new ChartRow(group, total) : null;

    /// <summary>A soft hand as a dealer calls it, such as 7/17.</summary>
    private static ChartRow? OfBothTotals(string text)
    {
        var totals = BothTotals().Match(text).Groups;
        var high = TypedText.SmallInteger(totals[2].Value);
        var isSoft = high is >= 12 and <= 21 && high == TypedText.SmallInteger(totals[1].Value) + 10;
        return isSoft ? new ChartRow(HandGroup.Soft, high!.Value) : null;
    }

    private static ChartRow? OfTwoCards(string text)
    {
        var cards = TwoCards().Match(text);
        if (
            CardWords.Card(cards.Groups[1].Value) is not { } first
            || CardWords.Card(cards.Groups[2].Value) is not { } second
        )
            return null;
        if (first == second)
            return new ChartRow(HandGroup.Pair, first);

        // 9-11 is a range of totals, where 11,9 and A-9 are soft 20.
        var isSoft = Math.Max(first, second) == Cards.Ace && (text.Contains('a') || text.Contains(','));
        return isSoft ? new ChartRow(HandGroup.Soft, first + second) : null;
    }

    [GeneratedRegex(
        @"^(?:player|hand|total)?-?(?:(?<group>hard|soft|pairs?|split|[hsp])-?(?:of|total)?[-:]?)?"
            + @"(?<bound><=|(?<upward>>=)|<|>|under|below|over|above|upto)?"
            + @"(?<body>.*?)"
            + @"(?:-?(?<group>hard|soft|pair)|(?<group>[hp]))?"
            + @"(?<bound>(?<upward>\+|-?(?:or|and|&)-?(?:more|higher|above|over|up)|-?plus)"
            + @"|-|-?(?:or|and|&)-?(?:less|lower|below|under|fewer))?$"
    )]
    private static partial Regex Label();

    [GeneratedRegex($"^({Rank})[-,;/+&]?({Rank})$")]
    private static partial Regex TwoCards();

    [GeneratedRegex("^([0-9]+)(?:[,/]|or)([0-9]+)$")]
    private static partial Regex BothTotals();

    [GeneratedRegex($@"(?<![a-z0-9])({Rank})(?:\s+|\s*and\s*)({Rank})$")]
    private static partial Regex SpacedCards();

    [GeneratedRegex(@"^([^-]+?)(?:-|-?to-?|\.\.|through)([^-]+)$")]
    private static partial Regex Span();

    [GeneratedRegex(@"^[0-9]+(?:[.,]0+(?:e\+0+)?)?$|^[0-9]\.[0-9]+e\+0[01]$")]
    private static partial Regex WholeNumber();

    [GeneratedRegex("[–—−]")]
    private static partial Regex Dashes();

    [GeneratedRegex(@"[\[\]()'’""*]")]
    private static partial Regex Wrapping();
}
