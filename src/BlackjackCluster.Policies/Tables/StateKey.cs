using System.Text.RegularExpressions;
using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.Tables;

/// <summary>The keys that lead to a state, cut into parts whose order is not yet known.</summary>
internal sealed partial record StateKey(Section Section, IReadOnlyList<string> Parts)
{
    /// <summary>Cuts keys such as <c>(16, 10, False)</c>, <c>soft_18_9</c> or <c>A7 vs 3</c>.</summary>
    public static StateKey Of(IReadOnlyList<string> keys, Section section)
    {
        List<string> parts = [];
        foreach (var piece in keys.SelectMany(key => Cut(key, isAlone: keys.Count == 1)))
        {
            if (MoveWords.Move(piece) is null && Section.OfHeading(piece) is { } opened)
                section = opened.Within(section);
            else
                parts.Add(piece);
        }

        return new StateKey(section, parts);
    }

    /// <summary>Whether a key says something of the state, unlike one such as <c>q_table</c> that only wraps.</summary>
    public static bool IsOfState(string key) => IsPart(key) || Cut(key, isAlone: true).Count(IsPart) >= 2;

    private static bool IsPart(string key) =>
        HandLabels.IsLabel(key)
        || CardWords.Upcard(key) is not null
        || TypedText.Flag(key) is not null
        || TypedText.Number(key) is not null;

    private static IEnumerable<string> Cut(string key, bool isAlone)
    {
        if (key.Length > TypedText.LongestLabel || (!isAlone && !key.Contains(',') && IsPart(key)))
            return [key];
        var sides = Versus().Split(key);
        if (sides.Length == 2 && Array.TrueForAll(sides, IsPart))
            return sides;
        var text = Names().Replace(TypedText.WithoutNumPyTypes(key), " ");
        var pieces = Separators().Split(text).Where(piece => piece.Length > 0).ToList();

        // A hyphen belongs to a label such as 5-8, unless nothing else parts the key.
        return pieces.Count == 1 ? pieces[0].Split('-') : pieces;
    }

    [GeneratedRegex(@"[ _-]*(?<![a-z])(?:vs?\.?|versus|against|x)(?![a-z])[ _-]*", RegexOptions.IgnoreCase)]
    private static partial Regex Versus();

    [GeneratedRegex(
        @"(?<![a-z])(?:[a-z_]{2,20}'?\s?=|"
            + @"(?:player|dealer|upcard|hand|sum|total|card|state|usable_ace|of|vs?)(?![a-z]))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Names();

    [GeneratedRegex(@"[\s,;:|_/()\[\]{}'""]+")]
    private static partial Regex Separators();
}
