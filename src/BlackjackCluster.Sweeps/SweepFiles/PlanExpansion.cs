using BlackjackCluster.Learning;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Samplers;
using BlackjackCluster.Sweeps.Searching;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>Expands a plan into configs and searches, and checks their budgets.</summary>
internal sealed class PlanExpansion(SweepPlan plan, FileErrors errors)
{
    /// <summary>The first entry that gives each config for the first problem, by id.</summary>
    private readonly Dictionary<string, Entry> owners = [];

    private readonly List<Config> distinct = [];
    private readonly List<Config> listed = [];

    /// <summary>For each searched entry, the config with the largest generation that it could propose.</summary>
    private readonly List<Config> largestProposals = [];

    /// <exception cref="Game.BadInputException">Anything is wrong with the file.</exception>
    public Sweep ToSweep(string text)
    {
        foreach (var entry in plan.Entries)
            Add(entry);
        CheckFirstRung();
        var configs = ForEveryProblem(distinct);
        var confirming = Confirming(configs, text);
        errors.ThrowIfAny();
        return new Sweep(plan.Name, plan.Seeds, configs, plan.Halving, plan.Objective, text)
        {
            Listed = plan.Tpe is null ? configs : ForEveryProblem([.. listed.DistinctBy(config => config.Id)]),
            Searches = plan.Tpe is null ? [] : Searches(plan.Tpe),
            Confirming = confirming,
            ConfirmingHands = plan.Confirm?.Hands,
        };
    }

    private static string BelowOneGeneration(Config config) =>
        $"this budget is below one generation of {config.Method.Name}, which deals {config.HandsPerGeneration} "
        + $"{config.Problem.Unit}. Raise it, or make generations smaller.";

    /// <summary>
    /// A generation grows or shrinks steadily with each parameter, so only the ends of a range matter.
    /// </summary>
    private static Settings WithLargestGeneration(Settings start, RandomAxis axis)
    {
        var values = axis is ChoiceAxis choice ? choice.Values : [axis.At(0), axis.At(1)];
        return values.Select(value => start.With(axis.Name, value)).MaxBy(settings => settings.HandsPerGeneration)!;
    }

    /// <summary>A config has one budget and one contender, so such entries cannot share one.</summary>
    private static bool Disagree(Entry one, Entry other) =>
        one.Hands != other.Hands || (one.Label ?? one.Method.Name) != (other.Label ?? other.Method.Name);

    private void Add(Entry entry)
    {
        var configs = entry
            .Expand(plan.SearchSeed)
            .Select(settings => entry.ConfigOf(plan.Problems[0], settings))
            .ToList();
        var twin = plan.Tpe is null ? null : EarlierTwinUnderSearch(entry);
        foreach (var config in configs)
        {
            if (owners.TryAdd(config.Id, entry))
                distinct.Add(config);
            else if (Disagree(owners[config.Id], entry))
                twin = owners[config.Id];
        }

        var largest = configs.MaxBy(config => config.HandsPerGeneration)!;
        if (plan.IsSearched(entry))
        {
            largest = entry.ConfigOf(
                largest.Problem,
                entry.RandomAxes().Aggregate(largest.Settings, WithLargestGeneration)
            );
            largestProposals.Add(largest);
        }
        else
        {
            listed.AddRange(configs);
        }

        CheckBudget(entry, largest, twin);
    }

    /// <summary>Which of two budgets a config got would depend on which search proposed it first.</summary>
    private Entry? EarlierTwinUnderSearch(Entry entry) =>
        plan
            .Entries.TakeWhile(other => !ReferenceEquals(other, entry))
            .Where(other => Disagree(other, entry) && (plan.IsSearched(other) || plan.IsSearched(entry)))
            .FirstOrDefault(other => EntryOverlap.CanShareConfig(entry, other));

    private void CheckBudget(Entry entry, Config largest, Entry? twin)
    {
        var line = entry.HandsField?.Value.Line ?? entry.Line;
        var unit = plan.Problems[0].Unit;
        var budget = entry.HandsField?.ToString() ?? $"{unit}: {entry.Hands} (the default)";
        if (largest.FinalProgress == 0)
            errors.Add(line, $"{budget}: {BelowOneGeneration(largest)}");
        if (twin is not { IsSound: true } || !entry.IsSound)
            return;
        if (twin.Hands == entry.Hands)
        {
            var cause = $"the entry on line {twin.Line} has a config of this one too, under another label.";
            errors.Add(entry.Line, $"{cause} A config has one contender, so take it out of either entry.");
        }
        else
        {
            var cause = $"a config here differs only in {unit} from one in the entry on line {twin.Line}.";
            errors.Add(line, $"{budget}: {cause} Keep the larger budget: curves.csv shows the way there.");
        }
    }

    private Sweep? Confirming(List<Config> configs, string text)
    {
        if (plan.Confirm is not { } confirm || configs.Count == 0)
            return null;
        var largest = distinct.Concat(largestProposals).MaxBy(config => config.HandsPerGeneration)!;
        if (largest.HandsPerGeneration > confirm.Hands)
            errors.Add(confirm.Line, $"{largest.Problem.Unit}: {confirm.Hands}: {BelowOneGeneration(largest)}");

        List<Config> standIns =
        [
            .. configs.DistinctBy(config => config.Contender).Select(config => config.With(confirm.Hands)),
        ];
        var runs = plan.RunCount + ((double)standIns.Count * confirm.Seeds.Count);
        if (runs > SweepLimits.Runs)
            errors.Add(
                confirm.Line,
                $"with this stage the sweep has {runs:N0} runs, and the limit is {SweepLimits.Runs:N0}. "
                    + "Use fewer seeds."
            );
        return new Sweep(plan.Name, confirm.Seeds, standIns, Halving: null, plan.Objective, text);
    }

    private void CheckFirstRung()
    {
        if (plan.Halving is not { } halving)
            return;
        var largest = distinct
            .Concat(largestProposals)
            .GroupBy(config => config.Method.Name)
            .Where(rivals => rivals.Count() > 1)
            .SelectMany(rivals => rivals)
            .MaxBy(config => config.HandsPerGeneration);
        if (largest?.HandsPerGeneration > halving.First)
            errors.Add(plan.HalvingLine, $"first: {halving.First}: {BelowOneGeneration(largest)}");
    }

    private List<Config> ForEveryProblem(List<Config> ofFirst)
    {
        var others = plan
            .Problems.Skip(1)
            .SelectMany(
                _ => ofFirst,
                (problem, config) => new Config(problem, config.Settings, config.Hands, config.Command, config.Label)
            );
        return [.. ofFirst, .. others];
    }

    /// <summary>A search that two entries ask for is made once, with the more samples.</summary>
    private List<Search> Searches(ISampler sampler)
    {
        var seeds = string.Join(',', SeedList.Ranges(plan.Seeds));
        var all =
            from problem in plan.Problems
            from entry in plan.Entries.Where(plan.IsSearched)
            let axes = entry.RandomAxes()
            let budget = Math.Min(entry.Hands, plan.Halving?.First ?? long.MaxValue)
            let objective = $"{plan.Objective} at {budget} hands on {seeds}"
            from start in entry.GridPoints()
            select new Search(entry.ConfigOf(problem, start), axes, entry.Samples, sampler, objective);
        return [.. all.GroupBy(search => search.Key).Select(same => same.MaxBy(search => search.Samples)!)];
    }
}
