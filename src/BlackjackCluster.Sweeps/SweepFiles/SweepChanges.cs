using BlackjackCluster.Game.Text;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Searching;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>Says in plain lines how an edit changed a sweep.</summary>
internal static class SweepChanges
{
    private const int MostNamed = 3;

    public static IReadOnlyList<string> Describe(Sweep before, Sweep after)
    {
        List<string> lines =
        [
            .. Seeds("added", [.. after.Seeds.Except(before.Seeds)]),
            .. Seeds("dropped", [.. before.Seeds.Except(after.Seeds)]),
            .. Code(before, after),
            .. Configs(before, after),
            .. Budgets(before, after),
            .. Searches(before, after),
            .. Confirming(before.Confirming, after.Confirming),
        ];
        if (before.Halving != after.Halving)
            lines.Add($"halving changed from {Of(before.Halving)} to {Of(after.Halving)}");
        if (before.Objective != after.Objective)
        {
            var key = before.Objective.RankBy is null || after.Objective.RankBy is null ? "objective" : "rank-by";
            lines.Add($"{key} changed from {before.Objective} to {after.Objective}");
        }

        if (after.Commands.Any(command => command.IsOutdated) && before.Commands.Any(command => !command.IsOutdated))
            lines.Add($"{PlanReader.EnvironmentKey} changed, so its commands have the runs of that version");
        return lines.Count == 0 && before.Text != after.Text ? ["the file changed, but its runs are the same"] : lines;
    }

    private static IEnumerable<string> Confirming(Sweep? before, Sweep? after)
    {
        var (earlier, later) = (before?.Seeds ?? [], after?.Seeds ?? []);
        string[] seeds =
        [
            .. Seeds("added to confirm", [.. later.Except(earlier)]),
            .. Seeds("dropped from confirm", [.. earlier.Except(later)]),
        ];
        var budgets =
            from old in before?.Configs ?? []
            join config in after?.Configs ?? [] on old.Contender equals config.Contender
            where old.Hands != config.Hands
            select $"the budget of confirm changed from {old.Hands:N0} to {config.Hands:N0} {config.Problem.Unit}";
        return seeds.Concat(budgets.Distinct());
    }

    private static IEnumerable<string> Seeds(string verb, List<long> seeds) =>
        seeds.Count == 0 ? [] : [$"{Plural.Of(seeds.Count, "seed")} {verb}: {Some(SeedList.Ranges(seeds), ", ")}"];

    private static IEnumerable<string> Code(Sweep before, Sweep after)
    {
        var earlier = CommandsOf(before).ToLookup(entry => entry.Method, entry => entry.Command);
        foreach (var commands in CommandsOf(after).GroupBy(entry => entry.Method, entry => entry.Command))
        {
            var method = commands.Key;
            if (!earlier.Contains(method))
                continue;
            var old = earlier[method];
            if (old.First().IsOutdated && !commands.First().IsOutdated)
                yield return $"the stored runs of {method} were played in environments that have since been "
                    + "corrected, so they are not continued and it gets new runs. To report the old ones, run the "
                    + $"file with '{PlanReader.EnvironmentKey}: {old.First().Environment}'";
            else if (
                commands.FirstOrDefault(command => old.All(other => other.CodeId != command.CodeId)) is { } changed
            )
                yield return $"the {(changed.Version is null ? "code" : "version")} of {method} changed, so it "
                    + "gets new runs";
            else if (commands.Any(command => old.All(other => other.Digest != command.Digest)))
                yield return $"the code of {method} changed but its version did not, so its stored runs stay";
        }
    }

    private static IEnumerable<(string Method, LearnerCommand Command)> CommandsOf(Sweep sweep) =>
        sweep
            .Configs.Where(config => config.Command is not null)
            .Select(config => (config.Method.Name, config.Command!))
            .Distinct();

    /// <summary>
    /// A config that differs only in its code is neither added nor dropped: <see cref="Code"/> names it.
    /// </summary>
    private static IEnumerable<string> Configs(Sweep before, Sweep after)
    {
        var labels = new ConfigLabels([.. before.Configs, .. after.Configs], withBudgets: false, withCode: false);
        return [.. Only(after, before, "added"), .. Only(before, after, "dropped")];

        IEnumerable<string> Only(Sweep sweep, Sweep other, string verb)
        {
            var configs = sweep.Listed.ExceptBy(other.Listed.Select(WithoutCode), WithoutCode).ToList();
            if (configs.Count > 0)
                yield return $"{Plural.Of(configs.Count, "config")} {verb}: {Some(configs.Select(labels.Of), "; ")}";
        }

        static string WithoutCode(Config config) => $"{config} {config.Command?.ArgumentsJson}";
    }

    private static IEnumerable<string> Budgets(Sweep before, Sweep after)
    {
        var earlier = before.Listed.ToDictionary(config => config.Id, config => config.Hands);
        var changes = after
            .Listed.Where(config => earlier.GetValueOrDefault(config.Id, config.Hands) != config.Hands)
            .CountBy(config => (config.Method.Name, From: earlier[config.Id], To: config.Hands));
        foreach (var ((method, from, to), count) in changes)
        {
            var verb = to > from ? "raised" : "lowered";
            var configs = Plural.Of(count, $"{method} config");
            yield return $"budget {verb} from {from:N0} to {to:N0} {after.Problem.Unit} for {configs}";
        }
    }

    private static IEnumerable<string> Searches(Sweep before, Sweep after)
    {
        var earlier = before.Searches.ToDictionary(search => search.Key);
        var earlierMethods = before.Searches.Select(search => search.Start.Method.Name).ToHashSet();
        var laterMethods = after.Searches.Select(search => search.Start.Method.Name);
        var changed = after.Searches.SelectMany(search => ChangesTo(search, earlier.GetValueOrDefault(search.Key)));
        return
        [
            .. changed.Distinct(),
            .. earlierMethods.Except(laterMethods).Select(name => $"search of {name} dropped"),
        ];

        IEnumerable<string> ChangesTo(Search search, Search? old)
        {
            var name = search.Start.Method.Name;
            if (old is null && earlierMethods.Contains(name))
                yield return $"a search of {name} starts from its first proposal, and reuses the runs that it "
                    + "meets again";
            else if (old is null)
                yield return $"search of {name} added";
            if (old is not null && old.Samples != search.Samples)
                yield return $"samples changed from {old.Samples:N0} to {search.Samples:N0} in the search of {name}";
            if (old is not null && old.Start.Hands != search.Start.Hands)
                yield return $"budget changed from {old.Start.Hands:N0} to {search.Start.Hands:N0} "
                    + $"{after.Problem.Unit} in the search of {name}";
        }
    }

    private static string Of(Halving? halving) => halving is null ? "none" : SweepText.Of(halving);

    private static string Some(IEnumerable<string> all, string separator) =>
        string.Join(separator, all.Take(MostNamed + 1).Select((item, place) => place < MostNamed ? item : "..."));
}
