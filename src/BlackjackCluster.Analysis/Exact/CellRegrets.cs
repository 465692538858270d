using System.Runtime.CompilerServices;
using BlackjackCluster.Game;

namespace BlackjackCluster.Analysis.Exact;

/// <summary>Where one policy goes wrong, or the policies of one config's seeds.</summary>
internal sealed class CellRegrets
{
    private readonly CellRegret[] cells;

    public CellRegrets(params IReadOnlyList<Policy> policies)
        : this(Oracle.For(policies[0].Cells.Rules), policies.Count, policies.Select(policy => new GreedyPlay(policy)))
    { }

    /// <summary>Takes the policies one at a time, so that any number fit in memory.</summary>
    public CellRegrets(Oracle oracle, int policyCount, IEnumerable<GreedyPlay> plays)
    {
        Oracle = oracle;
        Policies = policyCount;
        var count = Oracle.Cells.Count;
        var cost = new double[count];
        var votes = new int[count * Moves.Count];
        var visitsByMove = new double[votes.Length];
        var splits = new SplitCosts[Cards.Values * Cards.Values];
        for (var pair = 0; pair < splits.Length; pair++)
            splits[pair] = new SplitCosts(
                oracle,
                Cards.Lowest + pair / Cards.Values,
                Cards.Lowest + pair % Cards.Values
            );

        // What splits give up is summed over the policies at once. Every other cost follows from a cell's visits.
        foreach (var play in plays)
        {
            foreach (var split in splits)
                split.AddTo(cost, play.Policy, play.Visits);
            Count(play.Policy, play.Visits, votes, visitsByMove);
        }

        cells = new CellRegret[count];
        for (var cell = 0; cell < count; cell++)
        {
            var best = Oracle.Policy.GreedyMove(cell);
            var tally = votes.AsSpan(cell * Moves.Count, Moves.Count);
            var right = tally[(int)best];
            var mistake = CommonestMistake(tally, best);
            var (regret, visits) = (0.0, 0.0);
            foreach (var move in Moves.All)
            {
                var place = cell * Moves.Count + (int)move;
                if (votes[place] == 0)
                    continue;
                regret += votes[place] * Oracle.Regret(cell, move);
                visits += visitsByMove[place];
                if (cell < Oracle.Cells.ReachableCount && !Oracle.Cells[cell].CanSplit)
                    cost[cell] +=
                        visitsByMove[place] * Oracle.Regret(cell, move) + votes[place] * LostNaturalBonus(cell, move);
            }

            cells[cell] = new CellRegret(
                Oracle.Cells[cell],
                cell < Oracle.Cells.ReachableCount,
                best,
                Chosen: tally[(int)mistake] >= right ? mistake : best,
                mistake,
                Wrong: Policies - right,
                regret / Policies,
                visits / Policies,
                cost[cell] / Policies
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Count(Policy policy, double[] visits, int[] votes, double[] visitsByMove)
    {
        for (var cell = 0; cell < visits.Length; cell++)
        {
            var place = cell * Moves.Count + (int)policy.GreedyMove(cell);
            votes[place]++;
            visitsByMove[place] += visits[cell];
        }
    }

    /// <summary>
    /// The bonus that a move gives up per round. In Gymnasium's games the player may hit a natural. It shares its cell
    /// with drawn hands of soft 21, so that cell's regret leaves the bonus out.
    /// </summary>
    private double LostNaturalBonus(int index, Move move)
    {
        if (!Oracle.Cells.Rules.IsGymnasium || move == Move.Stand)
            return 0;
        if (Oracle.Cells[index] is not { Total: 21, Soft: true } cell)
            return 0;
        return DealerOdds.OfNatural * DealerOdds.OfCard(cell.Upcard) * Oracle.Dealer.NaturalBonus(cell.Upcard);
    }

    /// <summary>The wrong move that most policies make, or the best move if none of them errs.</summary>
    private static Move CommonestMistake(ReadOnlySpan<int> votes, Move best)
    {
        var mistake = best;
        var most = 0;
        foreach (var move in Moves.All)
        {
            if (move == best || votes[(int)move] <= most)
                continue;
            mistake = move;
            most = votes[(int)move];
        }

        return mistake;
    }

    private static IEnumerable<CellRegret> Top(
        IEnumerable<CellRegret> among,
        Func<CellRegret, double> measure,
        int count
    ) => among.Where(cell => measure(cell) > 0).OrderByDescending(measure).Take(count);
}
