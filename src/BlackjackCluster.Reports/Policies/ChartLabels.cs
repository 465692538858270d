using System.Globalization;
using System.Text.RegularExpressions;
using BlackjackCluster.Game;

namespace BlackjackCluster.Reports;

/// <summary>The labels of a strategy chart's rows, columns and sections, as people type them.</summary>
internal static partial class ChartLabels
{
    public const string Examples = "16, Hard 16, 17+, 5-8, A7, Soft 18, 8,8, TT or AA";

    private const string Rank = "(?:10|11|[2-9]|[ta])";
    private const int LongestLabel = 40;

    public static int? Card(string typed) =>
        Spelling.Fold(typed) switch
        {
            "a" or "ace" => Cards.Ace,
            "t" or "ten" => 10,
            var other => double.TryParse(
                other.Replace(',', '.'),
                NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out var card
            )
            && card is >= Cards.Lowest and <= Cards.Ace
            && double.IsInteger(card)
                ? (int)card
                : null,
        };

    /// <summary>The group that a heading such as <c>Soft totals</c> opens. A title that only mentions soft 17 opens none.</summary>
    public static HandGroup? Section(string typed) =>
        typed.Length <= LongestLabel && Heading().Match(Spelling.Fold(typed)) is { Success: true } match
            ? GroupOf(match.Groups[1].Value)
            : null;

    /// <summary>The rows that a label stands for, or none. A bare number belongs to the section that it is in.</summary>
    public static IReadOnlyList<ChartRow> Rows(string typed, HandGroup section)
    {
        if (typed.Length > LongestLabel)
            return [];
        var text = string.Concat(Spelling.Fold(typed).Where(letter => !char.IsWhiteSpace(letter)))
            .Replace('–', '-')
            .Replace('—', '-')
            .Replace('−', '-');
        var parts = Label().Match(text).Groups;
        var (named, body) = (
            parts["group"].Success ? GroupOf(parts["group"].Value) : (HandGroup?)null,
            parts["body"].Value
        );
        var hand = One(body, named ?? section);
        var (first, last) = (hand, hand);
        if (hand is null && Span().Match(body) is { Success: true } span)
            (first, last) = (One(span.Groups[1].Value, named ?? section), One(span.Groups[2].Value, named ?? section));
        if (
            first is not { } from
            || last is not { } to
            || from.Group != to.Group
            || (named is { } group && from.Group != group)
        )
            return [];

        var lowest = parts["below"].Success ? 0 : Math.Min(from.Number, to.Number);
        var highest = parts["above"].Success ? 21 : Math.Max(from.Number, to.Number);
        return [.. ChartRow.All(from.Group).Where(row => row.Number >= lowest && row.Number <= highest)];
    }

    private static HandGroup GroupOf(string word) =>
        word[0] == 'h' ? HandGroup.Hard
        : word is "s" or "soft" ? HandGroup.Soft
        : HandGroup.Pair;

    private static ChartRow? One(string text, HandGroup group)
    {
        if (
            TwoCards().Match(text) is { Success: true } cards
            && (Card(cards.Groups[1].Value), Card(cards.Groups[2].Value)) is ({ } first, { } second)
        )
        {
            if (first == second)
                return new ChartRow(HandGroup.Pair, first);

            // 9-11 is a range of totals, where 11,9 and A-9 are soft 20.
            if (Math.Max(first, second) == Cards.Ace && (text.Contains('a') || text.Contains(',')))
                return new ChartRow(HandGroup.Soft, first + second);
        }

        if (group == HandGroup.Pair || text.EndsWith('s'))
            return Card(text.TrimEnd('s', '\'')) is { } rank ? new ChartRow(HandGroup.Pair, rank) : null;
        return int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var total)
            ? new ChartRow(group, total)
            : null;
    }

    [GeneratedRegex(
        @"^\W*(?:player'?s? )?(hard|soft|pair|split)s?(?:[ -](?:totals?|hands?|splitting|splits))?(?: \(.*)?\W*$"
    )]
    private static partial Regex Heading();

    [GeneratedRegex(
        @"^(?:(?<group>hard|soft|pair|[hsp])(?:of)?)?(?:(?<below><=|≤)|(?<above>>=|≥))?(?<body>.*?)"
            + @"(?:(?<above>\+|(?:or|and)(?:more|higher|above|over|up))|(?<below>-|(?:or|and)(?:less|lower|below|under)))?$"
    )]
    private static partial Regex Label();

    [GeneratedRegex($"^({Rank})[-,;/]?({Rank})$")]
    private static partial Regex TwoCards();

    [GeneratedRegex(@"^([^-]+?)(?:-|to|\.\.)([^-]+)$")]
    private static partial Regex Span();
}
