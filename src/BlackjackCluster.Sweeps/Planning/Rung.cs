using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Searching;

namespace BlackjackCluster.Sweeps.Planning;

/// <summary>A rung in a ledger: the rivals that have entered it, and what it still waits for.</summary>
/// <param name="Number">From 0.</param>
/// <param name="Budget">In hands. It is infinite for a config without rivals.</param>
/// <param name="IsLast">Whether it takes every config to its own full budget.</param>
internal sealed record Rung(int Number, double Budget, bool IsLast)
{
    public List<int> Configs { get; } = [];

    /// <summary>
    /// What keeps it from being judged: each config that has yet to reach it, each search that has more to propose, and
    /// whoever is still entering configs.
    /// </summary>
    public int Holds { get; set; } = 1;

    /// <summary>A search counts as rivals, however few configs it turns out to propose.</summary>
    public static Rung First(IPruningSchedule pruner, List<Config> listed, List<Search> searches)
    {
        var budget = listed.Count == 1 && searches.Count == 0 ? double.PositiveInfinity : pruner.FirstBudget;
        var isLast =
            listed.TrueForAll(config => RungRivals.TargetWithin(budget, config) == config.FinalProgress)
            && searches.TrueForAll(search => budget >= search.Start.Hands);
        return new Rung(0, budget, isLast) { Holds = 1 + searches.Count };
    }

    public static Rung After(Rung rung, RungRivals survivors)
    {
        var budget = survivors.Configs.Count == 1 ? double.PositiveInfinity : survivors.Budget;
        return new Rung(rung.Number + 1, budget, survivors.IsLast);
    }
}
