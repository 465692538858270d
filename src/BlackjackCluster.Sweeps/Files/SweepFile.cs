using System.Text;
using BlackjackCluster.Game;

namespace BlackjackCluster.Sweeps;

/// <summary>The <c>--name</c> and <c>--seeds</c> flags as typed.</summary>
internal sealed record SweepOverrides(string? Name, string? Seeds);

/// <summary>Turns a sweep file into a <see cref="Sweep"/>, or into one <see cref="BadInputException"/> with all that is wrong.</summary>
internal static class SweepFile
{
    /// <summary>A preset's name always means the preset. A file of that name is <c>./paper</c>.</summary>
    public static Sweep Load(string presetOrPath, SweepOverrides? overrides = null)
    {
        if (Presets.Text(presetOrPath) is { } preset)
            return Parse(preset, Spelling.Fold(presetOrPath), overrides);
        if (!Path.Exists(presetOrPath) && !presetOrPath.AsSpan().ContainsAny("./\\"))
            throw new BadInputException(
                $"'{presetOrPath}' is neither a file nor a preset. {Spelling.Suggest(presetOrPath, Presets.Names)}"
            );
        return Parse(UserText.Read(presetOrPath, SweepLimits.Bytes), presetOrPath, overrides);
    }

    /// <summary><paramref name="origin"/> names the text in messages, and the sweep if nothing else does.</summary>
    public static Sweep Parse(string text, string origin, SweepOverrides? overrides = null)
    {
        var problems = new Problems(origin);
        if (Encoding.UTF8.GetByteCount(text) > SweepLimits.Bytes)
            throw problems.Fatal(
                1,
                $"the file is larger than the limit of {SweepLimits.Bytes:N0} bytes. Use ranges and axes in place of long lists."
            );
        var plan = PlanReader.Read(YamlTree.Read(text, problems), SweepName.FromFile(origin), overrides, problems);
        var filled = SweepText.Filled(plan);
        if (Encoding.UTF8.GetByteCount(filled) > SweepLimits.Bytes)
            throw problems.Fatal(
                1,
                $"with its defaults filled in, the file is larger than the limit of {SweepLimits.Bytes:N0} bytes. Use axes in place of many entries."
            );
        var configs = Expand(plan, problems);
        problems.ThrowIfAny();
        return new Sweep(plan.Name, plan.Seeds, configs, plan.Halving, plan.RankBy, filled);
    }

    private static List<Config> Expand(SweepPlan plan, Problems problems)
    {
        var distinct = UnderFirstRules(plan, problems);
        if (plan.Halving is { } halving)
        {
            var largest = distinct
                .GroupBy(config => config.Method.Name)
                .Where(rivals => rivals.Count() > 1)
                .SelectMany(rivals => rivals)
                .MaxBy(config => config.HandsPerGeneration);
            if (largest?.HandsPerGeneration > halving.First)
                problems.Add(plan.HalvingLine, $"first: {halving.First}: {BelowOneGeneration(largest)}");
        }

        return
        [
            .. distinct,
            .. plan
                .Rules.Skip(1)
                .SelectMany(_ => distinct, (rules, config) => new Config(rules, config.Settings, config.Hands)),
        ];
    }

    private static List<Config> UnderFirstRules(SweepPlan plan, Problems problems)
    {
        List<Config> distinct = [];
        Dictionary<string, Entry> owners = [];
        foreach (var entry in plan.Entries)
        {
            Config? largest = null;
            Entry? twin = null;
            foreach (
                var config in entry
                    .Expand(plan.SearchSeed)
                    .Select(settings => new Config(plan.Rules[0], settings, entry.Hands))
            )
            {
                largest = largest?.HandsPerGeneration >= config.HandsPerGeneration ? largest : config;
                if (owners.TryAdd(config.Id, entry))
                    distinct.Add(config);
                else if (owners[config.Id].Hands != entry.Hands)
                    twin = owners[config.Id];
            }

            var (line, budget) = (
                entry.HandsField?.Value.Line ?? entry.Line,
                entry.HandsField?.ToString() ?? $"hands: {entry.Hands} (the default)"
            );
            if (largest!.Generations == 0)
                problems.Add(line, $"{budget}: {BelowOneGeneration(largest)}");
            if (twin is not null && twin.IsSound && entry.IsSound)
                problems.Add(
                    line,
                    $"{budget}: a config here differs only in hands from one in the entry on line {twin.Line}. Keep the larger budget: curves.csv shows the way there."
                );
        }

        return distinct;
    }

    private static string BelowOneGeneration(Config config) =>
        $"this budget is below one generation of {config.Method.Name}, which deals {config.HandsPerGeneration} hands. Raise it, or make generations smaller.";
}
