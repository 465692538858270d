using BlackjackCluster.Analysis;

namespace BlackjackCluster.Sweeps.Runs;

/// <summary>A <see cref="PolicyScore"/> as it is stored.</summary>
internal sealed partial class ScorePoint
{
    /// <summary>A sum is finite only if all its terms are.</summary>
    public bool IsFinite =>
        double.IsFinite(Ev + EvGreedy + Amr + RegretMean + RegretMax)
        && double.IsFinite(AmrReachable + RegretMeanReachable + RegretMaxReachable);

    public static ScorePoint Of(long generations, PolicyScore score) =>
        new()
        {
            Generations = generations,
            Ev = score.Ev,
            EvGreedy = score.EvGreedy,
            Amr = score.AllCells.MatchRate,
            RegretMean = score.AllCells.MeanRegret,
            RegretMax = score.AllCells.MaxRegret,
            AmrReachable = score.ReachableCells.MatchRate,
            RegretMeanReachable = score.ReachableCells.MeanRegret,
            RegretMaxReachable = score.ReachableCells.MaxRegret,
            IllegalShare = score.IllegalShare,
        };

    public PolicyScore Score(Oracle oracle) =>
        new(
            Ev,
            EvGreedy,
            oracle.Ev,
            new CellScore(Amr, RegretMean, RegretMax),
            new CellScore(AmrReachable, RegretMeanReachable, RegretMaxReachable)
        )
        {
            IllegalShare = IllegalShare,
        };
}
