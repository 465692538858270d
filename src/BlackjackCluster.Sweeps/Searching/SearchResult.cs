using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Searching;

/// <summary>One proposal of a search, and how it did.</summary>
/// <param name="Sample">Its number, from 0.</param>
/// <param name="Config">A repeated proposal has the same one as an earlier trial.</param>
/// <param name="Point">Its share of each of the search's axes, from 0 to 1 on that axis's own scale.</param>
/// <param name="Loss">
/// What ranks it, at the first rung under halving. Infinite if a run failed, and null until all its runs end.
/// </param>
/// <param name="OverBudget">The search then takes it for worse than any trial that kept to the budget.</param>
internal sealed record SearchTrial(
    int Sample,
    Config Config,
    IReadOnlyList<double> Point,
    double? Loss,
    bool OverBudget = false
);

/// <summary>A search with its trials so far, in the order in which they were proposed.</summary>
internal sealed record SearchResult(Search Search, IReadOnlyList<SearchTrial> Trials);
