namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>
/// Finds commas inside numbers. Between brackets YAML takes them for separators, and reads <c>[0,5, 1,5]</c> as four
/// numbers.
/// </summary>
internal static class Commas
{
    public const string Fix = "Write numbers with a decimal point and no thousands separator, and lists as [1, 2].";

    public static bool InNumber(string text)
    {
        var comma = text.IndexOf(',');
        var isInside = comma > 0 && comma + 1 < text.Length;
        return isInside && char.IsAsciiDigit(text[comma - 1]) && char.IsAsciiDigit(text[comma + 1]);
    }

    /// <summary>Whether a comma alone lies between the two, and they could be the halves of one number.</summary>
    public static bool Splits(Scalar left, Scalar right) =>
        right.Start == left.End + 1
        && !left.Quoted
        && !right.Quoted
        && left.Text is [_, ..]
        && left.Text.Replace("..", "").All(letter => char.IsAsciiDigit(letter) || letter is '-' or ',')
        && right.Text is [>= '0' and <= '9', ..]
        && !right.Text.Contains('.');

    public static Scalar Rejoin(Scalar left, Scalar right) =>
        new(left.Line, $"{left.Text},{right.Text}", Quoted: false, left.Start, right.End);

    /// <summary>
    /// The first number in a list that a comma seems to have cut in two, as typed. <c>[16,32,64]</c> has none.
    /// </summary>
    /// <param name="items">The list.</param>
    /// <param name="fractions">Whether the values may have decimals.</param>
    /// <param name="mayBeSingle">Whether <c>[0,5]</c> could mean a list of one.</param>
    public static Scalar? FirstCut(IReadOnlyList<YamlValue> items, bool fractions, bool mayBeSingle)
    {
        var scalars = items.OfType<Scalar>().ToList();
        var pairs = scalars.Zip(scalars.Skip(1));
        var isSpacedElsewhere = pairs.Any(pair =>
            pair.Second.Start > pair.First.End + 1 && (fractions || pair.First.Line == pair.Second.Line)
        );
        var hasRepeats = scalars.CountBy(item => item.Text).Any(count => count.Value > 1);
        var couldAllBeDecimals = fractions && mayBeSingle && items.Count % 2 == 0;
        foreach (var (left, right) in pairs.Where(pair => Splits(pair.First, pair.Second)))
        {
            var hasLeadingZero = right.Text is ['0', >= '0' and <= '9', ..];
            var isLikeThousands = right.Text.Length == 3 && (isSpacedElsewhere || left.Text.Contains(".."));
            var isOddForList = left.Text == "0" || hasRepeats || right.Text.AsSpan().ContainsAny('e', 'E');
            var isLikeDecimals = (fractions && isSpacedElsewhere) || (couldAllBeDecimals && isOddForList);
            if (hasLeadingZero || isLikeThousands || isLikeDecimals)
                return Rejoin(left, right);
        }

        return null;
    }
}
