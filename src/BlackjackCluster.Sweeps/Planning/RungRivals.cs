using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Planning;

/// <summary>The rivals at one rung. Configs are rivals if they have the same contender and method.</summary>
/// <param name="Sweep">The sweep that they belong to.</param>
/// <param name="Configs">The numbers of those still in.</param>
/// <param name="Budget">The rung's budget in hands.</param>
internal sealed record RungRivals(Sweep Sweep, IReadOnlyList<int> Configs, double Budget)
{
    /// <summary>Whether this rung takes every config that is still in to its own full budget.</summary>
    public bool IsLast => Configs.All(config => Target(config) == Sweep.Configs[config].FinalProgress);

    public static (string Name, string Method, Problem Problem) RivalsOf(Config config) =>
        (config.Contender.Name, config.Method.Name, config.Problem);

    public static IEnumerable<RungRivals> FirstRungs(Sweep sweep) =>
        Enumerable
            .Range(0, sweep.Configs.Count)
            .GroupBy(config => RivalsOf(sweep.Configs[config]))
            .Select(rivals => new RungRivals(sweep, [.. rivals], sweep.Pruner.FirstBudget));

    /// <summary>The hands that a sweep deals in all.</summary>
    public static long PlannedHands(Sweep sweep) => PlannedHandsByMethod(sweep).Values.Sum();

    public static Dictionary<string, long> PlannedHandsByMethod(Sweep sweep) =>
        PlannedStops(sweep)
            .Zip(sweep.Configs, (stop, config) =>
                KeyValuePair.Create(config.Method.Name, stop.Progress * config.HandsPerGeneration * sweep.Seeds.Count)
            )
            .Concat(sweep.Confirming is null ? [] : PlannedHandsByMethod(sweep.Confirming))
            .AggregateBy(plan => plan.Key, 0L, (sum, plan) => sum + plan.Value)
            .ToDictionary();

    /// <summary>Where each config stops, and after how many rungs, if the earlier configs are the survivors.</summary>
    public static (long Progress, int Rungs)[] PlannedStops(Sweep sweep)
    {
        var stops = new (long Progress, int Rungs)[sweep.Configs.Count];
        foreach (var first in FirstRungs(sweep))
        {
            for (var rung = first; rung is not null; rung = rung.IsLast ? null : rung.Next(rung.Configs))
            {
                foreach (var config in rung.Configs)
                    stops[config] = (rung.Target(config), stops[config].Rungs + 1);
            }
        }

        return stops;
    }

    /// <summary>The progress that a config with rivals reaches at a rung of this budget.</summary>
    public static long TargetWithin(double budget, Config config) =>
        budget >= config.Hands ? config.FinalProgress : Math.Max(1, (long)budget / config.HandsPerGeneration);

    /// <summary>
    /// The progress that a config's runs reach here. Without rivals it goes straight to its budget.
    /// </summary>
    public long Target(int config) =>
        Configs.Count == 1 ? Sweep.Configs[config].FinalProgress : TargetWithin(Budget, Sweep.Configs[config]);

    public RungRivals Next(IEnumerable<int> bestFirst)
    {
        var survivors = bestFirst.Take(Sweep.Pruner.Survivors(Configs.Count)).Order();
        return new RungRivals(Sweep, [.. survivors], Sweep.Pruner.BudgetAfter(Budget));
    }
}
