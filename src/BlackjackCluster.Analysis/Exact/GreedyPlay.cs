using BlackjackCluster.Game;

namespace BlackjackCluster.Analysis.Exact;

/// <summary>A policy, with the decisions per round that its greedy moves lead to in each cell.</summary>
internal sealed class GreedyPlay(Policy policy)
{
    public Policy Policy => policy;

    public double[] Visits { get; } = Oracle.For(policy.Cells.Rules).Evaluator.VisitRates(policy.Greedy());
}
