using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>Seeds as users type them: <c>7</c>, <c>1..30</c>, or a list of either.</summary>
internal static class SeedList
{
    private const string Allowed = "a seed of 0 or more such as 7, a range such as 1..30, or a list of them";

    /// <summary>Distinct and ascending. Ranges are counted before they are expanded.</summary>
    public static IReadOnlyList<long> Read(Field field, FileErrors errors)
    {
        var list = field;
        if (field.Text is { } text && text.AsSpan().ContainsAny(',', '['))
            list = field with { Value = Split(text, field.Value.Line) };
        if (!errors.CommasSeparate(list, fractions: false))
            return [];

        var ranges = errors.Items(list).Select(item => Range(item, errors)).OfType<(long, long)>().Order();
        List<long> seeds = [];
        foreach (var (first, last) in ranges)
        {
            // Counting from the seed before the first new one cannot overflow at the largest seed.
            var before = seeds.Count == 0 ? first - 1 : Math.Max(first - 1, seeds[^1]);
            var room = SweepLimits.Runs - seeds.Count;
            if (last - room > before)
            {
                var cause = $"these are more seeds than the limit of {SweepLimits.Runs:N0} runs in a sweep.";
                errors.Add(field, $"{cause} Use fewer.");
                return [];
            }

            while (before < last)
                seeds.Add(++before);
        }

        return seeds;
    }

    /// <summary>Ascending seeds, with each stretch of three or more as a range.</summary>
    public static IEnumerable<string> Ranges(IReadOnlyList<long> seeds)
    {
        var first = 0;
        while (first < seeds.Count)
        {
            var last = first;
            while (last + 1 < seeds.Count && seeds[last + 1] == seeds[last] + 1)
                last++;
            var isRange = last - first >= 2;
            yield return isRange ? $"{seeds[first]}..{seeds[last]}" : $"{seeds[first]}";
            first = isRange ? last + 1 : first + 1;
        }
    }

    /// <summary>A list that YAML has not taken apart, as on the command line.</summary>
    private static Sequence Split(string text, int line)
    {
        List<YamlValue> items = [];
        var start = 0;
        foreach (var part in (text is ['[', .. var inside, ']'] ? inside : text).Split(','))
        {
            var blanksBefore = part.Length - part.TrimStart().Length;
            items.Add(
                new Scalar(line, part.Trim(), Quoted: false, start + blanksBefore, start + part.TrimEnd().Length)
            );
            start += part.Length + 1;
        }

        return new Sequence(line, items);
    }

    private static (long, long)? Range(Field item, FileErrors errors)
    {
        // "1...3" would otherwise read as 1 to .3, and "1...3e1" as 1 to 3.
        var bounds =
            item.Text?.Contains("...") == false ? item.Text.Split("..").Select(TypedNumber.Whole).ToArray() : [];
        if (bounds is not ([>= 0] or [>= 0, >= 0]))
            errors.Refuse(item, Allowed);
        else if (bounds[0] > bounds[^1])
            errors.Add(item, $"this range is empty. Write {bounds[^1]}..{bounds[0]}.");
        else
            return (bounds[0]!.Value, bounds[^1]!.Value);
        return null;
    }
}
