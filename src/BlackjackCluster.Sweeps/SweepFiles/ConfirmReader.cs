using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>The value of <c>confirm</c>: a last stage that runs each contender's winner again.</summary>
/// <param name="Seeds">Ascending, and none is a seed of the search.</param>
/// <param name="Hands">One budget for all, or null where each winner keeps its own.</param>
/// <param name="Line">Where the file gives it.</param>
internal sealed record ConfirmPlan(IReadOnlyList<long> Seeds, long? Hands, int Line);

/// <summary>Reads <c>confirm</c>.</summary>
internal static class ConfirmReader
{
    public const string Key = "confirm";

    private const int SeedCount = 10;
    private const int SeedStep = 100;

    /// <summary>Null if the sweep has no such stage.</summary>
    public static ConfirmPlan? Read(Field? field, IReadOnlyList<long> searchSeeds, string unit, FileErrors problems)
    {
        if (field is null)
            return null;
        if (field.Value is not Mapping map)
        {
            // A 1 or a 0 is more likely to be meant as a seed.
            var isWanted = field.Text is null or "0" or "1" ? null : Spelling.Flag(field.Text);
            if (isWanted is null)
                problems.Add(field, "write 'confirm: true' for ten fresh seeds, or 'confirm: {seeds: 101..110}'.");
            return isWanted == true ? new ConfirmPlan(FreshSeeds(searchSeeds), null, field.Key.Line) : null;
        }

        var keys = problems.Keys(map, ["seeds", unit], Key);
        var seeds = keys.TryGetValue("seeds", out var typed) ? SeedList.Read(typed, problems) : FreshSeeds(searchSeeds);
        if (seeds.Intersect(searchSeeds).ToList() is [_, ..] shared)
        {
            var some = Excerpt.Of(string.Join(", ", SeedList.Ranges(shared)));
            problems.Add(
                typed!,
                $"the search uses {some} too, and a seed that chose a winner flatters it. "
                    + $"Confirm on others, such as {SeedList.Ranges(FreshSeeds(searchSeeds)).Single()}."
            );
        }

        var hands = keys.TryGetValue(unit, out var budget) ? problems.Whole(budget, 1, SweepLimits.Hands) : null;
        return new ConfirmPlan(seeds, hands, field.Key.Line);
    }

    /// <summary>The first of 101..110, 201..210 and so on that has none of these seeds.</summary>
    public static IReadOnlyList<long> FreshSeeds(IEnumerable<long> used)
    {
        var taken = used.ToHashSet();
        for (long before = SeedStep; ; before += SeedStep)
        {
            List<long> seeds = [.. Enumerable.Range(1, SeedCount).Select(place => before + place)];
            if (!taken.Overlaps(seeds))
                return seeds;
        }
    }
}
