namespace BlackjackCluster.Policies.Words;

/// <summary>The part of a chart that a heading, a key or a file's name opens.</summary>
/// <param name="Group">What a bare number stands for.</param>
/// <param name="IsSurrender">Whether it says when to surrender, on top of the other parts.</param>
internal sealed record Section(HandGroup Group, bool IsSurrender = false)
{
    /// <summary>
    /// The other words that a heading may hold. Any other word makes it a title, such as one that mentions soft 17.
    /// </summary>
    private static readonly HashSet<string> Fillers =
    [
        .. "total totals hand hands player players s your the of for to when with table chart".Split(' '),
        .. "strategy basic late decision decisions move moves action actions sum sums value values".Split(' '),
        .. "dealer dealers upcard up card cards vs v q policy rules".Split(' '),
    ];

    public static Section Hard { get; } = new(HandGroup.Hard);

    /// <summary>The row of the heading, which tells apart two sections of one kind.</summary>
    public int Line { get; init; }

    /// <summary>The section that a heading such as <c>Soft totals</c> or <c>no_usable_ace</c> opens, if any.</summary>
    public static Section? OfHeading(string typed)
    {
        if (typed.Length > TypedText.LongestLabel)
            return null;
        var words = WordsOf(typed.Split('(')[0]);
        return words.TrueForAll(word => Fillers.Contains(word) || OfWord(word) is not null) ? OfWords(words) : null;
    }

    /// <summary>The section that a file's or a sheet's name mentions. Soft 17 is a rule, and names none.</summary>
    public static Section? OfName(string name)
    {
        var words = WordsOf(name);
        var next = words.Skip(1).Append("");
        var before = words.Prepend("");
        return OfWords([.. words.Zip(next, before).Where(IsAboutHands).Select(word => word.First)]);

        static bool IsAboutHands((string Word, string Next, string Before) place) =>
            place is not (("soft", "17" or "18" or "19", _) or (_, _, "no" or "after"));
    }

    /// <summary>This section within an outer one, as hard hands within a table of surrenders.</summary>
    public Section Within(Section outer) => outer.IsSurrender ? this with { IsSurrender = true } : this;

    private static List<string> WordsOf(string typed)
    {
        var text = $" {string.Join(' ', TypedText.Words(typed))} "
            .Replace("useable", "usable")
            .Replace(" aces ", " ace ");
        foreach (var denial in (string[])[" no usable", " non usable", " not usable", " without usable", " unusable"])
            text = text.Replace($"{denial} ace ", " hard ").Replace($"{denial} ", " hard ");
        text = text.Replace(" usable ace ", " soft ").Replace(" usable ", " soft ");
        return [.. text.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
    }

    private static Section? OfWords(List<string> words)
    {
        var named = words.Select(OfWord).OfType<Section>().Distinct().ToList();
        var groups = named.Where(section => !section.IsSurrender).ToList();
        if (named.Count == 0 || groups.Count > 1)
            return null;
        return groups.FirstOrDefault(Hard) with { IsSurrender = named.Count > groups.Count };
    }

    private static Section? OfWord(string word) =>
        word switch
        {
            "hard" or "hards" or "hardtotals" or "hardhands" => Hard,
            "soft" or "softs" or "softtotals" or "softhands" => new(HandGroup.Soft),
            "pair" or "pairs" or "split" or "splits" or "splitting" => new(HandGroup.Pair),
            "surrender" or "surrenders" or "surrendering" => new(HandGroup.Hard, IsSurrender: true),
            _ => null,
        };
}
