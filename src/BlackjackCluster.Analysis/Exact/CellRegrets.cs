using BlackjackCluster.Game;

namespace BlackjackCluster.Analysis;

/// <summary>How the greedy moves of one or more policies fare in a cell. Figures are means over the policies.</summary>
/// <param name="Cell">The cell.</param>
/// <param name="IsReachable">Whether it can occur in play.</param>
/// <param name="Best">The oracle's move.</param>
/// <param name="Chosen">The commonest greedy move.</param>
/// <param name="Mistake">The commonest other move than the oracle's, if there is one.</param>
/// <param name="Wrong">How many of the policies differ from the oracle.</param>
/// <param name="Regret">V* less Q* of the greedy move.</param>
/// <param name="Visits">Decisions per round under the policy as it samples its moves, which is what training sees.</param>
/// <param name="GreedyVisits">Decisions per round in greedy play.</param>
/// <param name="Cost">Greedy visits times regret. Over all cells it adds up to the greedy EV gap, but for the oracle's slightly high splits.</param>
internal sealed record CellRegret(
    Cell Cell,
    bool IsReachable,
    Move Best,
    Move Chosen,
    Move Mistake,
    int Wrong,
    double Regret,
    double Visits,
    double GreedyVisits,
    double Cost
);

/// <summary>Where one policy goes wrong, or the policies of one config's seeds.</summary>
internal sealed class CellRegrets
{
    private readonly CellRegret[] cells;

    public CellRegrets(params IReadOnlyList<Policy> policies)
    {
        (Oracle, Policies) = (Oracle.For(policies[0].Cells.Rules), policies.Count);
        var count = Oracle.Cells.Count;
        double[] regret = new double[count],
            visits = new double[count],
            greedyVisits = new double[count],
            cost = new double[count];
        var votes = new int[count * Moves.Count];
        foreach (var policy in policies)
        {
            double[] sampled = Oracle.Evaluator.VisitRates(policy),
                greedy = Oracle.Evaluator.VisitRates(policy.Greedy());
            for (var cell = 0; cell < count; cell++)
            {
                var loss = Oracle.Regret(cell, policy.GreedyMove(cell)) / Policies;
                votes[cell * Moves.Count + (int)policy.GreedyMove(cell)]++;
                regret[cell] += loss;
                visits[cell] += sampled[cell] / Policies;
                greedyVisits[cell] += greedy[cell] / Policies;
                cost[cell] += greedy[cell] * loss;
            }
        }

        cells = new CellRegret[count];
        for (var cell = 0; cell < count; cell++)
        {
            var best = Oracle.Policy.GreedyMove(cell);
            var tally = votes.AsSpan(cell * Moves.Count, Moves.Count);
            var right = tally[(int)best];
            tally[(int)best] = 0;
            var mistake = best;
            foreach (var move in Moves.All)
                mistake = tally[(int)move] > tally[(int)mistake] ? move : mistake;
            cells[cell] = new CellRegret(
                Oracle.Cells[cell],
                cell < Oracle.Cells.ReachableCount,
                best,
                tally[(int)mistake] >= right ? mistake : best,
                mistake,
                Policies - right,
                regret[cell],
                visits[cell],
                greedyVisits[cell],
                cost[cell]
            );
        }
    }

    public Oracle Oracle { get; }

    public int Policies { get; }

    public IEnumerable<CellRegret> Reachable => cells.Take(Oracle.Cells.ReachableCount);

    public CellRegret this[int cell] => cells[cell];

    public IEnumerable<CellRegret> Costliest(int count) => Top(cells, cell => cell.Cost, count);

    public IEnumerable<CellRegret> Worst(int count, bool reachableOnly) =>
        Top(reachableOnly ? Reachable : cells, cell => cell.Regret, count);

    private static IEnumerable<CellRegret> Top(
        IEnumerable<CellRegret> among,
        Func<CellRegret, double> measure,
        int count
    ) => among.Where(cell => measure(cell) > 0).OrderByDescending(measure).Take(count);
}
