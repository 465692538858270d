using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Tests.Game.Shoes;

public sealed class ObservationsTests
{
    private static readonly ShoeRules SingleDeck = ShoeRules.Parse("decks=1,max-bet=32");
    private static readonly Observations Numbers = new(SingleDeck);

    [Fact]
    public void Before_the_deal_there_is_no_hand_and_every_bet_is_legal()
    {
        var view = ShoeView.BeforeBet(SingleDeck.FullShoe);
        Assert.Equal([0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 4, 4, 4, 4, 4, 4, 4, 4, 4, 16], Row(view));
        Assert.Equal(Enumerable.Range(7, 32), Legal(view));
    }

    [Theory]
    [InlineData(0, new[] { 0, 1, 2, 3 })]
    [InlineData(2, new[] { 5, 6 })]
    public void A_hand_is_its_cell_and_then_the_phase_the_bet_and_the_unseen_cards(int phase, int[] legal)
    {
        var eights = new Cell(16, 11, false, 8, CanDouble: true, CanSplit: true, false, false, 0);
        var view = new ShoeView
        {
            Cell = (short)CellTable.For(SingleDeck.Table).IndexOf(eights),
            Phase = (Phase)phase,
            Bet = 3,
            Unseen = SingleDeck.FullShoe.Without(8, 8, 11),
        };
        Assert.Equal([16, 11, 0, 8, 1, 1, 0, 0, 0, phase, 3, 3, 4, 4, 4, 4, 4, 4, 2, 4, 16], Row(view));
        Assert.Equal(legal, Legal(view));
    }

    private static long[] Row(ShoeView view)
    {
        var row = Array.ConvertAll(ShoeView.ColumnNames.Split(','), _ => -1L);
        Numbers.Write<long>(view, row);
        return row;
    }

    private static IEnumerable<int> Legal(ShoeView view) =>
        Enumerable.Range(-70, 140).Where(action => Numbers.IsLegal(view, action));
}
