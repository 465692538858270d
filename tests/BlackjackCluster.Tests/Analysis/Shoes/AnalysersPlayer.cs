using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Tests.Analysis.Shoes;

/// <summary>
/// Plays a full shoe as the analyser assumes: the best move for each set of cards, with forced resplits. It works out
/// its cards from the views, as any player could.
/// </summary>
internal struct AnalysersPlayer : IShoePlayer
{
    private const int Masks = 1 << Moves.Count;

    private readonly Cell[] kinds;

    /// <summary>The best move by the hand's set, the upcard and the legal moves.</summary>
    private readonly Move[] moves = new Move[CardSets.Start(22) * CellTable.Upcards * Masks];

    private CardSet hand;
    private int pair;

    /// <summary>The cards that were unseen at the last move if that was a hit, and otherwise 0.</summary>
    private int unseenAtHit;

    public AnalysersPlayer(ShoeRules rules)
    {
        kinds = CellTable.For(rules.Table).Kinds.ToArray();
        var solver = ShoeSolver.ForOne(rules.Table);
        solver.SolveRounds([rules.FullShoe.ToDoubles()]);
        for (var total = 2; total <= 21; total++)
        {
            for (var set = new CardSet(total, 0); set.Index < CardSets.Count(total); set = new(total, set.Index + 1))
            {
                for (var upcard = 0; upcard < CellTable.Upcards; upcard++)
                {
                    var values = solver.Values(0, set, Ranks.Of(upcard + 2));
                    for (var mask = 1; mask < Masks; mask += 2)
                        moves[(set.Place * CellTable.Upcards + upcard) * Masks + mask] = values.Only(mask).BestMove;
                }
            }
        }

        FullShoe = rules.FullShoe;
    }

    private ShoeCounts FullShoe { get; }

    public int Bet(in ShoeView view)
    {
        unseenAtHit = 0;
        return 1;
    }

    public readonly bool Insures(in ShoeView view) => false;

    public Move Play(in ShoeView view)
    {
        var (kind, upcard) = Math.DivRem((int)view.Cell, CellTable.Upcards);
        var cell = kinds[kind];
        var hardTotal = cell.Total - (cell.Soft ? 10 : 0);
        if (view.Unseen.Total == unseenAtHit - 1)
        {
            hand = hand.With(hardTotal - hand.Total);
        }
        else
        {
            pair = cell.FromSplit ? pair : LowestCard(view.Unseen, Ranks.Of(upcard + 2));
            hand = CardSet.Of(pair, hardTotal - pair);
        }

        var move =
            cell is { FromSplit: true, CanSplit: true } ? Move.Split
            : cell.Total == 21 ? Move.Stand
            : moves[(hand.Place * CellTable.Upcards + upcard) * Masks + cell.Mask];
        unseenAtHit = move == Move.Hit ? view.Unseen.Total : 0;
        return move;
    }

    public readonly void Settle(in RoundResult result) { }

    /// <summary>The lower of the player's first two cards, where the shoe is shuffled before every round.</summary>
    private readonly int LowestCard(ShoeCounts unseen, int upcard)
    {
        unseen[upcard - 1]++;
        var (full, rank) = (FullShoe, Ranks.Ace);
        while (unseen[rank - 1] == full[rank - 1])
            rank++;
        return rank;
    }
}
