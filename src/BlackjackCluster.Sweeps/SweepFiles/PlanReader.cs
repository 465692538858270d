using BlackjackCluster.Game.Text;
using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Samplers.Tpe;
using BlackjackCluster.Sweeps.Shipping;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>Reads the top level of a sweep file. After a problem, the plan is only good for finding more.</summary>
internal sealed class PlanReader
{
    public const string EnvironmentKey = "environment-version";

    private const double DefaultKeep = 0.33;

    private static readonly string[] TopKeys =
    [
        "name",
        "rules",
        "seeds",
        "search",
        "search-seed",
        "rank-by",
        "objective",
        "halving",
        ConfirmReader.Key,
        EnvironmentKey,
        "optimizers",
    ];

    private readonly FileErrors errors;
    private readonly Dictionary<string, Field> keys;

    private PlanReader(Mapping map, FileErrors errors)
    {
        this.errors = errors;
        keys = errors.Keys(map, TopKeys, "a sweep");
        if (!keys.ContainsKey("optimizers"))
            errors.Add(map.Line, "'optimizers' is missing. Add a list of entries such as '- method: reinforce'.");
    }

    public static SweepPlan Read(
        YamlValue root,
        string defaultName,
        SweepOverrides? overrides,
        FileErrors errors,
        SweepFolder? folder = null,
        bool isStored = false
    )
    {
        if (root is not Mapping map)
        {
            var cause = $"{root.Typed}: a sweep file holds keys such as 'seeds:' and 'optimizers:'.";
            throw errors.Fatal(root.Line, $"{cause} 'bjc init paper' prints one to start from.");
        }

        var reader = new PlanReader(map, errors);
        reader.Override("name", overrides?.Name);
        reader.Override("seeds", overrides?.Seeds);
        return reader.Plan(defaultName, folder, isStored);
    }

    private void Override(string key, string? typed)
    {
        if (typed is not null)
            keys[key] = new Field(new Scalar(0, $"--{key}"), new Scalar(0, typed.Trim(), Quoted: true));
    }

    private SweepPlan Plan(string defaultName, SweepFolder? folder, bool isStored)
    {
        RefuseLongList("optimizers", SweepLimits.Entries);
        RefuseLongList("rules", SweepLimits.RuleSets);
        var searchSeed = SearchSeed();
        var environment = Environment(isStored);
        var ruleSets = RuleSets();
        var entries = Entries(ruleSets[0], folder)
            .ConvertAll(entry => In(environment ?? LearnerCommand.FirstEnvironment, entry));
        var objective = new ObjectiveReader(ruleSets[0], entries, errors).Read(
            Optional("objective"),
            keys.GetValueOrDefault("rank-by"),
            keys.GetValueOrDefault("rules")?.Key.Line ?? 1
        );
        var plan = new SweepPlan(Name() ?? defaultName, ruleSets, Seeds(), objective, entries)
        {
            Environment = environment,
            SearchSeed = searchSeed,
            Tpe = Tpe(searchSeed),
            Halving = Halving(),
            HalvingLine = keys.GetValueOrDefault("halving")?.Key.Line ?? 0,
        };
        plan = plan with
        {
            Confirm = ConfirmReader.Read(Optional(ConfirmReader.Key), plan.Seeds, ruleSets[0].Unit, errors),
        };
        if (plan.RunCount <= SweepLimits.Runs)
            return plan;

        var seeds = plan.Seeds.Count;
        throw errors.Fatal(
            plan.Entries.MaxBy(entry => entry.Count)!.Line,
            $"the sweep has {plan.RunCount:N0} runs ({plan.RunCount / seeds:N0} configs x {seeds:N0} seeds), "
                + $"and the limit is {SweepLimits.Runs:N0}. Use fewer values, samples or seeds, or split it."
        );
    }

    private static Entry In(int environment, Entry entry) =>
        entry.Command is { } command ? entry with { Command = command with { Environment = environment } } : entry;

    private int? Environment(bool isStored)
    {
        const int Current = LearnerCommand.CurrentEnvironment;
        if (keys.TryGetValue(EnvironmentKey, out var field))
            return (int)(errors.Whole(field, LearnerCommand.FirstEnvironment, Current) ?? Current);
        return isStored ? null : Current;
    }

    private void RefuseLongList(string key, int most)
    {
        if (keys.GetValueOrDefault(key) is not { Value: Sequence list } field || list.Items.Count <= most)
            return;
        var cause = $"the list has {list.Items.Count:N0} items, and the limit is {most:N0}.";
        throw errors.Fatal(field.Key.Line, $"{field.Key.Typed}: {cause} Split the sweep.");
    }

    private string? Name()
    {
        if (!keys.TryGetValue("name", out var field))
            return null;
        if (field.Text is null)
            errors.Refuse(field, SweepName.Allowed);
        else if (SweepName.Problem(field.Text) is { } cause)
            errors.Add(field, cause);
        return field.Text ?? "";
    }

    private List<Problem> RuleSets()
    {
        if (!keys.TryGetValue("rules", out var field))
            return [InfiniteShoe.Default];
        var all = errors.Items(field).Select(item => RulesReader.Read(item, errors));
        List<Problem> sets = [.. all.DefaultIfEmpty(InfiniteShoe.Default).Distinct()];
        if (sets.Find(other => other.GetType() != sets[0].GetType()) is { } unlike)
            errors.Add(
                field,
                $"{sets[0]} and {unlike} are graded differently, so no ranking holds both. Split the sweep."
            );
        return sets;
    }

    private IReadOnlyList<long> Seeds() =>
        keys.TryGetValue("seeds", out var field) && SeedList.Read(field, errors) is [_, ..] seeds ? seeds : [1];

    private long SearchSeed() =>
        keys.TryGetValue("search-seed", out var field) ? errors.Whole(field, 0, long.MaxValue) ?? 0 : 0;

    private List<Entry> Entries(Problem problem, SweepFolder? folder)
    {
        if (!keys.TryGetValue("optimizers", out var field))
            return [];
        var items = errors.Items(field);
        List<Entry> entries =
        [
            .. items.Select(item => EntryReader.Read(item, problem, errors, folder)).OfType<Entry>(),
        ];
        var paramAxes = entries.Where(entry => entry.Command is not null).SelectMany(entry => entry.Axes);
        var names = paramAxes.DistinctBy(axis => axis.Name).Count();
        if (names <= SweepLimits.Params)
            return CommandMethod.Share(entries);
        var cause = $"the params have {names:N0} names in all, and the limit is {SweepLimits.Params}.";
        throw errors.Fatal(field.Key.Line, $"{cause} Put some into one map.");
    }

    /// <summary>Null if the key is missing, or null in so many words, as JSON writers leave it.</summary>
    private Field? Optional(string key) =>
        keys.GetValueOrDefault(key) is { Value: not Scalar { IsNull: true, Text: not "" } } field ? field : null;

    private TpeSampler? Tpe(long searchSeed)
    {
        if (Optional("search") is not { } field)
            return null;
        var parts = field.Value is Mapping map
            ? errors.Keys(map, ["sampler", "window"], "search")
            : new Dictionary<string, Field> { ["sampler"] = field };
        var window = parts.GetValueOrDefault("window");
        var sampler = parts.GetValueOrDefault("sampler");
        switch (Field.Fold(sampler?.Text ?? ""))
        {
            case "tpe":
                var typed = window is null ? null : errors.Whole(window, 1, SweepLimits.Runs);
                return new TpeSampler(searchSeed, (int)(typed ?? TpeSampler.DefaultWindow));
            case "random" when window is not null:
                errors.Add(window, "random search waits for no result, so it has no window. Remove it.");
                return null;
            case "random":
                return null;
            case "" when sampler is null:
                errors.Add(field, "the sampler is missing. Write search: {sampler: tpe, window: 4}.");
                return null;
            default:
                errors.Refuse(sampler!, "random or tpe");
                return null;
        }
    }

    private Halving? Halving()
    {
        if (Optional("halving") is not { } field)
            return null;
        var parts = field.Value is Mapping map ? errors.Keys(map, ["first", "keep"], "halving") : [];
        var keep = parts.TryGetValue("keep", out var share) ? TypedNumber.Real(share.Text ?? "") : DefaultKeep;
        if (keep is not (> 0 and <= SweepLimits.Keep))
            errors.Refuse(share!, $"a share above 0 and at most {SweepLimits.Keep}");
        if (!parts.TryGetValue("first", out var first))
        {
            errors.Add(field, "the first rung's budget is missing. Write halving: {first: 1e5, keep: 0.33}.");
            return null;
        }

        return errors.Whole(first, 1, SweepLimits.Hands) is { } hands ? new Halving(hands, keep ?? DefaultKeep) : null;
    }
}
