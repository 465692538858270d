using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Tests.Game.Shoes;

public sealed class CountingPlayerTests
{
    private static readonly ShoeRules WithSurrender = ShoeRules.Parse("decks=6,surrender=true,max-bet=6");
    private static readonly Policy Chart = BasicChart.For(WithSurrender);

    private static readonly CountingPlayer Player = new(
        CountingSystem.HiLo(Chart) with
        {
            Plays = [.. IndexPlay.Illustrious18, .. IndexPlay.Fab4],
        },
        WithSurrender
    );

    [Theory]
    [InlineData(-3, 1, false)]
    [InlineData(1, 1, false)]
    [InlineData(2, 2, false)]
    [InlineData(3, 4, true)]
    [InlineData(9, 6, true)]
    public void Bets_and_insurance_go_by_the_count_up_to_the_limit(int count, int bet, bool insures)
    {
        var view = ShoeView.BeforeBet(ShoeAt(count));
        Assert.Equal((bet, insures), (Player.Bet(view), Player.Insures(view)));
    }

    [Theory]
    [InlineData(16, 0, false, 10, 0, Move.Stand)]
    [InlineData(16, 0, false, 10, -1, Move.Hit)]
    [InlineData(16, 0, true, 10, 5, Move.Surrender)]
    [InlineData(16, 8, true, 10, 5, Move.Split)]
    [InlineData(15, 0, true, 10, -1, Move.Hit)]
    [InlineData(15, 0, true, 10, 5, Move.Surrender)]
    [InlineData(15, 0, false, 10, 5, Move.Stand)]
    [InlineData(12, 6, true, 4, -3, Move.Split)]
    [InlineData(10, 5, true, 10, 4, Move.DoubleDown)]
    [InlineData(10, 0, false, 10, 4, Move.Hit)]
    [InlineData(20, 10, true, 6, 4, Move.Split)]
    [InlineData(20, 10, true, 6, 3, Move.Stand)]
    public void A_play_decides_only_between_its_two_moves(
        int total,
        int pair,
        bool twoCards,
        int upcard,
        int count,
        Move move
    )
    {
        var cell = new Cell(total, upcard, false, pair, twoCards, CanSplit: pair != 0, twoCards, false, 0);
        var view = new ShoeView { Cell = (short)Chart.Cells.IndexOf(cell), Unseen = ShoeAt(count) };
        Assert.Equal(move, Player.Play(view));
    }

    [Theory]
    [InlineData("Exact", "None", -7 * 52 / 85.0)]
    [InlineData("Half", "None", -7 / 1.5)]
    [InlineData("Whole", "None", -3.5)]
    [InlineData("None", "None", -7)]
    [InlineData("Half", "Floor", -5)]
    [InlineData("Half", "Truncate", -4)]
    [InlineData("Whole", "Nearest", -3)]
    public void The_count_is_divided_and_rounded_as_the_system_says(string decks, string rounding, double expected)
    {
        var count = new CardCount(
            CardCount.HiLo.Tags,
            Enum.Parse<DeckEstimate>(decks),
            Enum.Parse<CountRounding>(rounding)
        );
        Assert.Equal(expected, count.Of(ShoeCounts.Of(8, 8, 8, 8, 8, 8, 4, 4, 4, 25)));
    }

    /// <summary>52 cards with this Hi-Lo count.</summary>
    private static ShoeCounts ShoeAt(int count) => ShoeCounts.Of(4, 4, 4, 4, 4, 4, 12 - count, 0, 0, 16 + count);
}
