namespace BlackjackCluster.Sweeps;

/// <summary>Says in plain lines how an edit changed a sweep.</summary>
internal static class SweepChanges
{
    private const int MostNamed = 3;

    public static IReadOnlyList<string> Describe(Sweep before, Sweep after)
    {
        var labels = new ConfigLabels([.. before.Configs, .. after.Configs], withBudgets: false);
        var earlier = before.Configs.ToDictionary(config => config.Id);
        var ids = after.Configs.Select(config => config.Id).ToHashSet();
        List<string> lines = [];
        Seeds("added", [.. after.Seeds.Except(before.Seeds)]);
        Seeds("dropped", [.. before.Seeds.Except(after.Seeds)]);
        Configs("added", [.. after.Configs.Where(config => !earlier.ContainsKey(config.Id))]);
        Configs("dropped", [.. before.Configs.Where(config => !ids.Contains(config.Id))]);
        foreach (
            var change in after
                .Configs.Where(config => earlier.ContainsKey(config.Id))
                .CountBy(config => (config.Method.Name, From: earlier[config.Id].Hands, To: config.Hands))
                .Where(change => change.Key.From != change.Key.To)
        )
        {
            var (method, from, to) = change.Key;
            lines.Add(
                $"budget {(to > from ? "raised" : "lowered")} from {from:N0} to {to:N0} hands for {Plural.Of(change.Value, $"{method} config")}"
            );
        }

        if (before.Halving != after.Halving)
            lines.Add($"halving changed from {Of(before.Halving)} to {Of(after.Halving)}");
        if (before.RankBy != after.RankBy)
            lines.Add($"rank-by changed from {before.RankBy.Name()} to {after.RankBy.Name()}");
        return lines.Count == 0 && before.Text != after.Text ? ["the file changed, but its runs are the same"] : lines;

        void Seeds(string verb, List<long> seeds)
        {
            if (seeds.Count > 0)
                lines.Add($"{Plural.Of(seeds.Count, "seed")} {verb}: {Some(SeedList.Ranges(seeds), ", ")}");
        }

        void Configs(string verb, List<Config> configs)
        {
            if (configs.Count > 0)
                lines.Add($"{Plural.Of(configs.Count, "config")} {verb}: {Some(configs.Select(labels.Of), "; ")}");
        }
    }

    private static string Of(Halving? halving) => halving is null ? "none" : SweepText.Of(halving);

    private static string Some(IEnumerable<string> all, string separator) =>
        string.Join(separator, all.Take(MostNamed + 1).Select((item, place) => place < MostNamed ? item : "..."));
}
