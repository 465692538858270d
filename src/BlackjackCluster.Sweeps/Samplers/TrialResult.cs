namespace BlackjackCluster.Sweeps.Samplers;

/// <summary>How a proposed config did.</summary>
/// <param name="Loss">Less is better. It is infinite if a run failed.</param>
/// <param name="OverBudget">Whether it got more hands or steps than its rivals did.</param>
internal readonly record struct TrialResult(double Loss, bool OverBudget = false)
{
    /// <summary>
    /// The results as plain numbers, in which those over budget are worse than all that kept to it. They keep their
    /// own order, so a search still learns where every config is over budget.
    /// </summary>
    public static double[] Losses(IReadOnlyList<TrialResult> results)
    {
        var finite = results.Select(result => result.Loss).Where(double.IsFinite).DefaultIfEmpty().ToList();
        var spread = finite.Max() - finite.Min();
        var penalty = spread > 0 ? 2 * spread : 1 + Math.Abs(finite[0]);
        return [.. results.Select(result => result.OverBudget ? result.Loss + penalty : result.Loss)];
    }
}
