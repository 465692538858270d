namespace BlackjackCluster.Sweeps;

/// <summary>The configs that compete with each other, which are those of one method under one set of rules, at one rung.</summary>
/// <param name="Sweep">The sweep that they belong to.</param>
/// <param name="Configs">The numbers of those still in.</param>
/// <param name="Budget">The rung's budget in hands.</param>
internal sealed record Bracket(Sweep Sweep, IReadOnlyList<int> Configs, double Budget)
{
    /// <summary>Whether this rung takes every config that is still in to its own full budget.</summary>
    public bool IsLast => Configs.All(config => Target(config) == Sweep.Configs[config].Generations);

    public static IEnumerable<Bracket> FirstRungs(Sweep sweep) =>
        Enumerable
            .Range(0, sweep.Configs.Count)
            .GroupBy(config => (sweep.Configs[config].Method.Name, sweep.Configs[config].Rules))
            .Select(rivals => new Bracket(sweep, [.. rivals], sweep.Halving?.First ?? double.PositiveInfinity));

    /// <summary>The hands that a sweep deals in all.</summary>
    public static long PlannedHands(Sweep sweep) =>
        PlannedStops(sweep).Zip(sweep.Configs, (stop, config) => stop.Generations * config.HandsPerGeneration).Sum()
        * sweep.Seeds.Count;

    /// <summary>Where each config stops, and after how many rungs. With halving it takes the earlier configs to be the survivors.</summary>
    public static (long Generations, int Rungs)[] PlannedStops(Sweep sweep)
    {
        var stops = new (long Generations, int Rungs)[sweep.Configs.Count];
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

    /// <summary>The generations that a config's runs reach at this rung. A config without rivals goes straight to its budget.</summary>
    public long Target(int config)
    {
        var own = Sweep.Configs[config];
        return Configs.Count == 1 || Budget >= own.Hands
            ? own.Generations
            : Math.Max(1, (long)Budget / own.HandsPerGeneration);
    }

    public Bracket Next(IEnumerable<int> bestFirst) =>
        new(
            Sweep,
            [.. bestFirst.Take(Sweep.Halving!.Survivors(Configs.Count)).Order()],
            Math.Round(Budget / Sweep.Halving.Keep)
        );
}
