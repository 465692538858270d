using BlackjackCluster.Analysis;
using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Game;

namespace BlackjackCluster.Tests.Analysis;

public sealed class UnmaskedPolicyTests
{
    private static readonly Oracle Best = Oracle.For(Rules.Default);
    private static readonly CellTable Cells = Best.Cells;

    public static Policy Everywhere(params double[] probabilities) =>
        UnmaskedPolicy.AsPlayed(Cells, [.. Enumerable.Repeat(probabilities, Cells.Count).SelectMany(row => row)]);

    [Fact]
    public void A_move_that_is_never_legal_always_stands()
    {
        var score = Best.Score(UnmaskedPolicy.AsPlayed(Cells, [.. Enumerable.Repeat(Move.Surrender, Cells.Count)]));
        Assert.Equal(-0.1603765645, score.Ev, 1e-10);
        Assert.Equal(1, score.IllegalShare);
    }

    [Fact]
    public void A_masked_policy_is_unchanged()
    {
        Move[] moves = [.. Enumerable.Range(0, Cells.Count).Select(Best.Policy.GreedyMove)];
        var played = UnmaskedPolicy.AsPlayed(Cells, moves);
        Assert.Equal(Best.Policy.Sha256(), played.Sha256());
        Assert.Equal(Best.Score(Best.Policy), Best.Score(played));
    }

    [Fact]
    public void Illegal_picks_in_cells_that_play_never_meets_do_not_count()
    {
        // A policy that always stands never meets a split hand.
        Move[] picks = [.. Enumerable.Range(0, Cells.Count).Select(cell => Cells[cell].FromSplit ? Move.Surrender : 0)];
        Assert.Equal(0, Best.Score(UnmaskedPolicy.AsPlayed(Cells, picks)).IllegalShare);
    }

    [Fact]
    public void The_greedy_move_is_the_agents_own_likeliest_pick()
    {
        var drawn = Cells.IndexOf(new Cell { Total = 16, Upcard = 10 });
        var hitting = Everywhere(0.1, 0.3, 0.2, 0.2, 0.2);
        Assert.Equal(0.7, hitting.Probability(drawn, Move.Stand), 1e-15);
        Assert.Equal(Move.Hit, hitting.GreedyMove(drawn));

        var doubling = Everywhere(0, 0.49, 0.51, 0, 0);
        Assert.Equal(Move.Stand, doubling.GreedyMove(drawn));
        Assert.Equal(Move.DoubleDown, doubling.GreedyMove(Cells.IndexOf(Cells[drawn] with { CanDouble = true })));
    }
}
