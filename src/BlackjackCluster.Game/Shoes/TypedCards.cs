using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Game.Shoes;

/// <summary>Cards, shoes and tags as users type them. Each reader throws <see cref="BadInputException"/>.</summary>
internal static class TypedCards
{
    /// <summary>The rank of a card such as <c>7</c>, <c>K</c> or <c>A</c>.</summary>
    public static int Card(string text) =>
        Spelling.Fold(text) switch
        {
            "a" => Ranks.Ace,
            "t" or "j" or "q" or "k" => Ranks.Ten,
            var number when TypedNumber.Digits(number) is >= 1 and <= 11 and var card => Ranks.Of(card),
            _ => throw new BadInputException($"'{text}' is not a card. Use A, 2 to 10, J, Q or K."),
        };

    /// <summary>The ranks of cards such as <c>10,6,A</c>.</summary>
    public static int[] List(string text) => [.. Items(text).Select(Card)];

    /// <summary>Ten counts, in the order A, 2, ..., 10.</summary>
    public static ShoeCounts Shoe(string text) =>
        ShoeCounts.Of([
            .. Items(text)
                .Select(item => TypedNumber.Whole(item) ?? throw new BadInputException($"'{item}' is not a count.")),
        ]);

    /// <summary>The name of published tags, or ten numbers in the order A, 2, ..., 10.</summary>
    public static double[] Tags(string text)
    {
        if (CardCount.NamedTags.FirstOrDefault(named => named.Name == Spelling.Fold(text)).Tags is { } published)
            return published;
        var items = Items(text);
        if (items.Length == 1)
        {
            var suggestion = Spelling.Suggest(text, [.. CardCount.NamedTags.Select(named => named.Name)]);
            throw new BadInputException($"'{text}' names no tags. {suggestion} Your own are ten numbers, for A to 10.");
        }

        if (items.Length != Ranks.Count)
            throw new BadInputException($"Tags are ten numbers, for A, 2, ..., 10, and these are {items.Length}.");
        return [.. items.Select(Tag)];
    }

    private static double Tag(string text) =>
        TypedNumber.Real(text.Replace('−', '-')) is >= -1e6 and <= 1e6 and var tag
            ? tag
            : throw new BadInputException($"'{text}' is not a tag. Use a number such as -1 or 0.5.");

    private static string[] Items(string text) => text.Split(',', StringSplitOptions.TrimEntries);
}
