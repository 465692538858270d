using BlackjackCluster.Game;

namespace BlackjackCluster.Sweeps;

/// <summary>Seeds as users type them: <c>7</c>, <c>1..30</c>, or a list of either.</summary>
internal static class SeedList
{
    private const string Allowed = "a seed of 0 or more such as 7, a range such as 1..30, or a list of them";

    /// <summary>Distinct and ascending. Ranges are counted before they are expanded.</summary>
    public static IReadOnlyList<long> Read(Field field, Problems problems)
    {
        var list =
            field.Text is { } text && text.AsSpan().ContainsAny(',', '[')
                ? field with
                {
                    Value = Split(text, field.Value.Line),
                }
                : field;
        if (!problems.CommasSeparate(list, fractions: false))
            return [];
        List<long> seeds = [];
        foreach (
            var (first, last) in problems
                .Items(list)
                .Select(item => Range(item, problems))
                .OfType<(long, long)>()
                .Order()
        )
        {
            var before = seeds.Count == 0 ? first - 1 : Math.Max(first - 1, seeds[^1]);
            if (last - (SweepLimits.Runs - seeds.Count) > before)
            {
                problems.Add(
                    field,
                    $"these are more seeds than the limit of {SweepLimits.Runs:N0} runs in a sweep. Use fewer."
                );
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
        for (int first = 0, last = 0; first < seeds.Count; last = first = last + 1)
        {
            while (last + 1 < seeds.Count && seeds[last + 1] == seeds[last] + 1)
                last++;
            last = last - first < 2 ? first : last;
            yield return last == first ? $"{seeds[first]}" : $"{seeds[first]}..{seeds[last]}";
        }
    }

    /// <summary>A list that YAML has not taken apart, as on the command line.</summary>
    private static Sequence Split(string text, int line)
    {
        List<Node> items = [];
        var start = 0;
        foreach (var part in (text is ['[', .. var inside, ']'] ? inside : text).Split(','))
        {
            items.Add(
                new Scalar(
                    line,
                    part.Trim(),
                    false,
                    start + part.Length - part.TrimStart().Length,
                    start + part.TrimEnd().Length
                )
            );
            start += part.Length + 1;
        }

        return new Sequence(line, items);
    }

    private static (long, long)? Range(Field item, Problems problems)
    {
        // "1...3" would otherwise read as 1 to .3, and "1...3e1" as 1 to 3.
        var bounds =
            item.Text?.Contains("...") == false ? item.Text.Split("..").Select(TypedNumber.Whole).ToArray() : [];
        if (bounds is not ([>= 0] or [>= 0, >= 0]))
            problems.Refuse(item, Allowed);
        else if (bounds[0] > bounds[^1])
            problems.Add(item, $"this range is empty. Write {bounds[^1]}..{bounds[0]}.");
        else
            return (bounds[0]!.Value, bounds[^1]!.Value);
        return null;
    }
}
