using System.Runtime.CompilerServices;
using BlackjackCluster.Game;

namespace BlackjackCluster.Analysis;

/// <summary>How a policy's greedy moves compare with the oracle's over a set of cells.</summary>
/// <param name="MatchRate">The share of cells where they agree, from 0 to 1.</param>
/// <param name="MeanRegret">The mean of V* less Q* of the greedy move.</param>
/// <param name="MaxRegret">The largest such regret.</param>
public sealed record CellScore(double MatchRate, double MeanRegret, double MaxRegret);

/// <summary>The exact grade of a policy. Values are per round, in bets.</summary>
/// <param name="Ev">The value of the policy as it samples its moves.</param>
/// <param name="EvGreedy">The value of its greedy moves.</param>
/// <param name="EvOracle">The value of best play.</param>
/// <param name="AllCells">Over every cell, as in the paper.</param>
/// <param name="ReachableCells">Over the cells that can occur in play.</param>
public sealed record PolicyScore(
    double Ev,
    double EvGreedy,
    double EvOracle,
    CellScore AllCells,
    CellScore ReachableCells
)
{
    /// <summary>What the policy loses against best play.</summary>
    public double EvGap => EvOracle - Ev;

    /// <summary>What its greedy moves lose against best play.</summary>
    public double EvGapGreedy => EvOracle - EvGreedy;

    /// <summary>
    /// The share of the decisions met in play, as the policy samples its moves, at which a learner picks an illegal
    /// move. The other figures count such a pick as a stand, as the environments play it.
    /// </summary>
    public double IllegalShare { get; init; }

    internal static PolicyScore Of(Oracle oracle, Policy policy) =>
        new(
            oracle.Evaluator.Ev(policy),
            oracle.Evaluator.Ev(policy.Greedy()),
            oracle.Ev,
            OverCells(oracle, policy, oracle.Cells.Count),
            OverCells(oracle, policy, oracle.Cells.ReachableCount)
        )
        {
            IllegalShare = policy.HasIllegalPicks ? IllegalShareOf(oracle, policy) : 0,
        };

    /// <summary>
    /// The expected match rate of a table that picks a legal move at random, over the first <paramref name="count"/>
    /// cells.
    /// </summary>
    internal static double ChanceMatchRate(CellTable cells, int count) =>
        Enumerable.Range(0, count).Sum(cell => 1.0 / int.PopCount(cells[cell].Mask)) / count;

    private static double IllegalShareOf(Oracle oracle, Policy policy)
    {
        var decisions = 0.0;
        var illegal = 0.0;
        foreach (var (cell, visits) in oracle.Evaluator.VisitRates(policy).Index())
        {
            decisions += visits;
            illegal += visits * policy.IllegalProbability(cell);
        }

        return illegal / decisions;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static CellScore OverCells(Oracle oracle, Policy policy, int count)
    {
        var matches = 0.0;
        var sum = 0.0;
        var worst = 0.0;
        for (var cell = 0; cell < count; cell++)
        {
            var regret = oracle.Regret(cell, policy.GreedyMove(cell));
            matches += policy.GreedyMove(cell) == oracle.Policy.GreedyMove(cell) ? 1 : 0;
            sum += regret;
            worst = Math.Max(worst, regret);
        }

        return new CellScore(matches / count, sum / count, worst);
    }
}
