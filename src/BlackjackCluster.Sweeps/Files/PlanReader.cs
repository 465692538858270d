using BlackjackCluster.Game;

namespace BlackjackCluster.Sweeps;

/// <summary>Reads the top level of a sweep file. Where there are problems, the plan is only good for finding more.</summary>
internal static class PlanReader
{
    private const double DefaultKeep = 0.33;

    private static readonly string[] TopKeys =
    [
        "name",
        "rules",
        "seeds",
        "search-seed",
        "rank-by",
        "halving",
        "optimizers",
    ];

    public static SweepPlan Read(Node root, string defaultName, SweepOverrides? overrides, Problems problems)
    {
        if (root is not Mapping map)
            throw problems.Fatal(
                root.Line,
                $"{root.Typed}: a sweep file holds keys such as 'seeds:' and 'optimizers:'. 'bjc init paper' prints one to start from."
            );
        var keys = problems.Keys(map, TopKeys, "a sweep");
        Override("name", overrides?.Name);
        Override("seeds", overrides?.Seeds);
        if (!keys.TryGetValue("optimizers", out var optimizers))
            problems.Add(map.Line, "'optimizers' is missing. Add a list of entries such as '- method: reinforce'.");
        RefuseLongList("optimizers", SweepLimits.Entries);
        RefuseLongList("rules", SweepLimits.RuleSets);

        var halving = keys.GetValueOrDefault("halving");
        var plan = new SweepPlan(
            keys.TryGetValue("name", out var name) ? Name(name, problems) : defaultName,
            keys.TryGetValue("rules", out var rules)
                ?
                [
                    .. problems
                        .Items(rules)
                        .Select(item => RulesOf(item, problems))
                        .DefaultIfEmpty(Rules.Default)
                        .Distinct(),
                ]
                : [Rules.Default],
            keys.TryGetValue("seeds", out var seeds) && SeedList.Read(seeds, problems) is [_, ..] list ? list : [1],
            keys.TryGetValue("search-seed", out var searchSeed) ? problems.Whole(searchSeed, 0, long.MaxValue) ?? 0 : 0,
            keys.TryGetValue("rank-by", out var rankBy) ? RankByOf(rankBy, problems) : RankBy.Ev,
            halving is null or { Value: Scalar { IsNull: true, Text: not "" } } ? null : HalvingOf(halving, problems),
            halving?.Key.Line ?? 0,
            optimizers is null
                ? []
                : [.. problems.Items(optimizers).Select(item => EntryReader.Read(item, problems)).OfType<Entry>()]
        );
        return plan.RunCount <= SweepLimits.Runs
            ? plan
            : throw problems.Fatal(
                plan.Entries.MaxBy(entry => entry.Count)!.Line,
                $"the sweep has {plan.RunCount:N0} runs ({plan.RunCount / plan.Seeds.Count:N0} configs x {plan.Seeds.Count:N0} seeds), "
                    + $"and the limit is {SweepLimits.Runs:N0}. Use fewer values, samples or seeds, or split it."
            );

        void RefuseLongList(string key, int most)
        {
            if (keys.GetValueOrDefault(key) is { Value: Sequence list } field && list.Items.Count > most)
                throw problems.Fatal(
                    field.Key.Line,
                    $"{field.Key.Typed}: the list has {list.Items.Count:N0} items, and the limit is {most:N0}. Split the sweep."
                );
        }

        void Override(string key, string? typed)
        {
            if (typed is not null)
                keys[key] = new Field(new Scalar(0, $"--{key}"), new Scalar(0, typed.Trim(), Quoted: true));
        }
    }

    private static string Name(Field field, Problems problems)
    {
        if (field.Text is null)
            problems.Refuse(field, SweepName.Allowed);
        else if (SweepName.Problem(field.Text) is { } cause)
            problems.Add(field, cause);
        return field.Text ?? "";
    }

    private static RankBy RankByOf(Field field, Problems problems)
    {
        var typed = Field.Fold(field.Text ?? "");
        if (typed is not ("ev" or "evgreedy"))
            problems.Refuse(field, "ev or ev_greedy");
        return typed == "ev" ? RankBy.Ev : RankBy.EvGreedy;
    }

    private static Rules RulesOf(Field item, Problems problems)
    {
        if (item.Value is not Mapping map)
            return Try(item, Rules.Default, Rules.Parse, "a name such as vegas-h17, or a map such as {soft17: hit}");
        return problems
            .Keys(map, RulesText.Keys, "a rule set")
            .Aggregate(Rules.Default, (rules, rule) =>
                Try(
                    rule.Value,
                    rules,
                    text => RulesText.Change(rules, rule.Key, text),
                    $"a value such as {Standard(rule.Key)}"
                )
            );

        static string Standard(string key) => RulesText.Settings(Rules.Default).First(rule => rule.Key == key).Value;

        Rules Try(Field field, Rules otherwise, Func<string, Rules> read, string allowed)
        {
            try
            {
                if (field.Text is not { Length: <= 400 } text || problems.IsFull)
                    problems.Refuse(field, allowed);
                else
                    return read(text);
            }
            catch (BadInputException error)
            {
                problems.Add(field, error.Message.ReplaceLineEndings(" "));
            }

            return otherwise;
        }
    }

    private static Halving? HalvingOf(Field field, Problems problems)
    {
        var keys = field.Value is Mapping map ? problems.Keys(map, ["first", "keep"], "halving") : [];
        var keep = keys.TryGetValue("keep", out var share) ? TypedNumber.Real(share.Text ?? "") : DefaultKeep;
        if (keep is not (> 0 and <= SweepLimits.Keep))
            problems.Refuse(share!, $"a share above 0 and at most {SweepLimits.Keep}");
        if (!keys.TryGetValue("first", out var first))
            problems.Add(field, "the first rung's budget is missing. Write halving: {first: 1e5, keep: 0.33}.");
        return first is not null && problems.Whole(first, 1, SweepLimits.Hands) is { } hands
            ? new Halving(hands, keep ?? DefaultKeep)
            : null;
    }
}
