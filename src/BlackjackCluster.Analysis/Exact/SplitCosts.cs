using BlackjackCluster.Game;

namespace BlackjackCluster.Analysis.Exact;

/// <summary>
/// What a policy's greedy moves really cost with one rank of pair against one upcard, wherever that pair may be split.
/// </summary>
/// <remarks>
/// Elsewhere a mistake costs its regret at each visit. Here the oracle's regret is slightly off, because a cell does
/// not know how many hands are on the table. So this class follows the waiting hands through the round, and compares
/// each move with the oracle's in the real game.
/// </remarks>
internal sealed class SplitCosts(Oracle oracle, Policy policy, int rank, int upcard)
{
    private readonly Dictionary<WaitingHands, double> bestValues = [];

    /// <summary>Adds the cost per round of each of these cells to <paramref name="costs"/>.</summary>
    public void AddTo(double[] costs, double[] visits)
    {
        var opening = CellOf(WaitingHands.Opening, rank);
        Decide(opening, WaitingHands.Opening, visits[opening], costs);
    }

    private int CellOf(WaitingHands waiting, int card) =>
        CellTable.CellOf(oracle.Cells.KindDealt(rank, card, waiting.NextDepth, waiting.OnTable), upcard);

    private bool StandsAtOnce(WaitingHands waiting, int card) =>
        oracle.Cells.Rules.SplitHandStands(rank, card, waiting.OnTable);

    /// <summary>The next waiting hand is a pair, with this chance per round, and the policy moves.</summary>
    private void Decide(int cell, WaitingHands waiting, double chance, double[] costs)
    {
        var move = policy.GreedyMove(cell);
        var best = oracle.Policy.GreedyMove(cell);
        if (move != best && oracle.Cells[cell].CanSplit)
            costs[cell] += chance * (ValueOf(cell, best, waiting) - ValueOf(cell, move, waiting));
        Deal(move == Move.Split ? waiting.AfterSplitting() : waiting.AfterPlaying(), chance, costs);
    }

    /// <summary>The next waiting hand draws its second card, which may make a pair again.</summary>
    private void Deal(WaitingHands waiting, double chance, double[] costs)
    {
        if (waiting.IsEmpty)
            return;
        var paired = StandsAtOnce(waiting, rank) ? 0 : chance * DealerOdds.OfCard(rank);
        if (paired > 0)
            Decide(CellOf(waiting, rank), waiting, paired, costs);
        Deal(waiting.AfterPlaying(), chance - paired, costs);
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
