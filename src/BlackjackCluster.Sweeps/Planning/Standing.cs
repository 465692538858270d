using BlackjackCluster.Sweeps.Samplers;

namespace BlackjackCluster.Sweeps.Planning;

/// <summary>
/// How a config stands across its seeds. <see cref="Order"/> ranks configs by its fields, and less is better in each.
/// </summary>
/// <param name="Unscored">No run has a score yet, or all have failed.</param>
/// <param name="FailedRuns">A failed run counts against its config before any score does.</param>
/// <param name="RungsShort">0 unless it was pruned, and more the earlier that was.</param>
/// <param name="Provisional">No run has reached its budget, so the score is that of checkpoints.</param>
/// <param name="Loss">The interquartile mean of the runs' losses, which one lucky seed cannot move.</param>
/// <param name="OverBudget">
/// A run has passed its budget or rung by more than a quarter, as a command's last generation can. Its score was bought
/// with hands that its rivals did not get.
/// </param>
internal readonly record struct Standing(
    bool Unscored,
    int FailedRuns,
    int RungsShort,
    bool Provisional,
    double Loss,
    bool OverBudget = false
)
{
    public (bool, int, bool, int, bool, double) Order =>
        (Unscored, FailedRuns, OverBudget, RungsShort, Provisional, Loss);

    /// <summary>For the best so far, where a config that is under way counts by its checkpoints.</summary>
    public (bool, int, bool, int, double) OrderSoFar => (Unscored, FailedRuns, OverBudget, RungsShort, Loss);

    /// <summary>What a search learns from it.</summary>
    public TrialResult AsResult() => FailedRuns > 0 ? new(double.PositiveInfinity) : new(Loss, OverBudget);

    public static bool IsOverBudget(long reached, long budget) => reached - budget > budget / 4;
}
