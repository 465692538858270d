namespace BlackjackCluster.Sweeps.Planning;

/// <summary>
/// How a config stands across its seeds. The fields are in the order that ranks configs, and less is better in each.
/// </summary>
/// <param name="Unscored">No run has a score yet, or all have failed.</param>
/// <param name="FailedRuns">A failed run counts against its config before any score does.</param>
/// <param name="RungsShort">0 unless it was pruned, and more the earlier that was.</param>
/// <param name="Provisional">No run has reached its budget, so the score is that of checkpoints.</param>
/// <param name="Gap">The interquartile mean of the EV gap, which one lucky seed cannot move.</param>
internal readonly record struct Standing(bool Unscored, int FailedRuns, int RungsShort, bool Provisional, double Gap)
{
    public (bool, int, int, bool, double) Order => (Unscored, FailedRuns, RungsShort, Provisional, Gap);

    /// <summary>For the best so far, where a config that is under way counts by its checkpoints.</summary>
    public (bool, int, int, double) OrderSoFar => (Unscored, FailedRuns, RungsShort, Gap);
}
