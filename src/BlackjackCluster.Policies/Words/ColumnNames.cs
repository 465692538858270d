namespace BlackjackCluster.Policies.Words;

/// <summary>What a column of a saved table holds.</summary>
internal enum ColumnRole
{
    Unknown,
    Hand,
    Upcard,

    /// <summary>The hand and the upcard in one field, such as <c>(16, 10, False)</c>.</summary>
    State,
    Soft,
    Pair,

    /// <summary>Hard, soft or pair.</summary>
    Kind,
    Action,

    /// <summary>The value of the row's action, or a list of all actions' values.</summary>
    Value,

    /// <summary>The value or the probability of the one action that the column is named for.</summary>
    OfOneAction,
}

/// <summary>The names of a saved table's columns and fields, as programs write them.</summary>
internal static class ColumnNames
{
    private static readonly string[] FirstWords = ["player", "dealer", "usable", "best", "hand", "is"];
    private static readonly string[] ValueWords = ["q", "value", "values", "val", "qvalue", "qvalues", "ev"];
    private static readonly string[] ProbabilityWords = ["p", "pi", "prob", "probs", "probability", "probabilities"];
    private static readonly string[] ActionWords =
    [
        .. "action actions move moves decision policy play strategy choice recommendation".Split(' '),
    ];

    public static ColumnRole RoleOf(string name)
    {
        var words = WordsOf(name);
        if (ActionOf(name) is not null)
            return ColumnRole.OfOneAction;

        // A longer name is a title. The earlier tests win, as in dealer_total and hand_value.
        return words.Count switch
        {
            > 4 => ColumnRole.Unknown,
            _ when Has("dealer", "dealers", "upcard", "upcards", "up", "showing", "house") => ColumnRole.Upcard,
            _ when Has("type", "kind", "category", "section", "group") => ColumnRole.Kind,
            _ when Has("usable", "useable", "soft", "ace") && !Has("no", "not", "non") => ColumnRole.Soft,
            _ when Has("pair", "splittable") || words is ["can", "split"] => ColumnRole.Pair,
            _ when Has(ActionWords) && !Has(ValueWords) && !Has(ProbabilityWords) => ColumnRole.Action,
            _ when Has("player", "players", "hand", "hands") => ColumnRole.Hand,
            _ when Has(ValueWords) || Has(ProbabilityWords) => ColumnRole.Value,
            _ when Has("state", "obs", "observation", "key") => ColumnRole.State,
            _ when Has("total", "sum", "score") && !Has("reward", "visits", "return", "count") => ColumnRole.Hand,
            _ => ColumnRole.Unknown,
        };

        bool Has(params string[] any) => words.Exists(any.Contains);
    }

    /// <summary>The action that <c>q_stick</c>, <c>Hit</c> or <c>action_0</c> is named for, if any.</summary>
    public static string? ActionOf(string name)
    {
        var words = WordsOf(name);
        if (words.Count > 1)
            words.RemoveAll(word =>
                word is "action" or "a" or "down" or "for"
                || ValueWords.Contains(word)
                || ProbabilityWords.Contains(word)
            );
        if (words is not [var only] || name.StartsWith('-'))
            return null;
        return MoveWords.Move(only) is not null || only is ['0' or '1' or '2' or '3' or '4'] ? only : null;
    }

    /// <summary>Whether a column holds probabilities, as <c>p_hit</c> does.</summary>
    public static bool IsProbability(string name)
    {
        var words = TypedText.Words(name);
        return words is not ["p"] && words.Exists(ProbabilityWords.Contains);
    }

    /// <summary>The words of a name, also where nothing parts them, as in <c>playersum</c>.</summary>
    private static List<string> WordsOf(string name)
    {
        List<string> words = [];
        foreach (var word in name.Length > TypedText.LongestLabel ? [] : TypedText.Words(name))
        {
            var start = Array.Find(FirstWords, first =>
                word.Length > first.Length + 1 && word.StartsWith(first, StringComparison.Ordinal)
            );
            words.AddRange(start is null ? [word] : [start, word[start.Length..]]);
        }

        return words;
    }
}
