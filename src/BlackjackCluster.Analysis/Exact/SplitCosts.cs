using BlackjackCluster.Game;

namespace BlackjackCluster.Analysis.Exact;

/// <summary>
/// What policies' greedy moves really cost with one rank of pair against one upcard, wherever that pair may be split.
/// </summary>
/// <remarks>
/// Elsewhere a mistake costs its regret at each visit. Here the oracle's regret is slightly off, because a cell does
/// not know how many hands are on the table. So this class follows the waiting hands through the round, and compares
/// each move with the oracle's in the real game.
/// </remarks>
internal sealed class SplitCosts(Oracle oracle, int rank, int upcard)
{
    private readonly Dictionary<WaitingHands, double> bestValues = [];
    private readonly Dictionary<WaitingHands, int> pairCells = [];

    /// <summary>Adds the cost per round of each of these cells to <paramref name="costs"/>.</summary>
    public void AddTo(double[] costs, Policy policy, double[] visits) =>
        Decide(policy, WaitingHands.Opening, visits[PairCell(WaitingHands.Opening)], costs);

    private int PairCell(WaitingHands waiting) =>
        pairCells.TryGetValue(waiting, out var cell) ? cell : pairCells[waiting] = CellOf(waiting, rank);

    private int CellOf(WaitingHands waiting, int card) =>
        CellTable.CellOf(oracle.Cells.KindDealt(rank, card, waiting.NextDepth, waiting.OnTable), upcard);

    private bool StandsAtOnce(WaitingHands waiting, int card) =>
        oracle.Cells.Rules.SplitHandStands(rank, card, waiting.OnTable);

    /// <summary>The next waiting hand is a pair, with this chance per round, and the policy moves.</summary>
    private void Decide(Policy policy, WaitingHands waiting, double chance, double[] costs)
    {
        var cell = PairCell(waiting);
        var move = policy.GreedyMove(cell);
        var best = oracle.Policy.GreedyMove(cell);
        if (move != best && oracle.Cells[cell].CanSplit)
            costs[cell] += chance * (ValueOf(cell, best, waiting) - ValueOf(cell, move, waiting));
        Deal(policy, move == Move.Split ? waiting.AfterSplitting() : waiting.AfterPlaying(), chance, costs);
    }

    /// <summary>The next waiting hand draws its second card, which may make a pair again.</summary>
    private void Deal(Policy policy, WaitingHands waiting, double chance, double[] costs)
    {
        if (waiting.IsEmpty || chance == 0)
            return;
        var paired = StandsAtOnce(waiting, rank) ? 0 : chance * DealerOdds.OfCard(rank);
        if (paired > 0)
            Decide(policy, waiting, paired, costs);
        Deal(policy, waiting.AfterPlaying(), chance - paired, costs);
    }

    /// <summary>What all the waiting hands win if the next one makes this move, and best play follows.</summary>
    private double ValueOf(int cell, Move move, WaitingHands waiting) =>
        move == Move.Split
            ? BestValue(waiting.AfterSplitting())
            : oracle.Q(cell, move) + BestValue(waiting.AfterPlaying());

    /// <summary>What the waiting hands win under best play.</summary>
    private double BestValue(WaitingHands waiting)
    {
        if (waiting.IsEmpty)
            return 0;
        if (bestValues.TryGetValue(waiting, out var value))
            return value;
        for (var card = Cards.Lowest; card <= Cards.Ace; card++)
        {
            var cell = CellOf(waiting, card);
            var move = StandsAtOnce(waiting, card) ? Move.Stand : oracle.Policy.GreedyMove(cell);
            value += DealerOdds.OfCard(card) * ValueOf(cell, move, waiting);
        }

        return bestValues[waiting] = value;
    }
}
