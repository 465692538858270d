using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Cells;

namespace BlackjackCluster.Tests.Analysis.Shoes;

public sealed class BasicChartTests
{
    /// <summary>
    /// Rows of the usual printed charts, against 2 to 10 and the ace. They are those that differ by the rules.
    /// </summary>
    [Theory]
    [InlineData("six-deck", "5,3 HHHHHHHHHH", "5,4 HDDDDHHHHH", "6,5 DDDDDDDDDH", "10,2 HHSSSHHHHH", "10,6 SSSSSHHHHH")]
    [InlineData("six-deck", "11,2 HHHDDHHHHH", "11,7 SDDDDSSHHH", "4,4 HHHPPHHHHH", "7,7 PPPPPPHHHH", "9,9 PPPPPSPPSS")]
    [InlineData(
        "single-deck",
        "6,2 HHHDDHHHHH",
        "6,5 DDDDDDDDDD",
        "11,7 SDDDDSSHHS",
        "11,8 SSSSDSSSSS",
        "7,7 PPPPPPPHSH"
    )]
    [InlineData("decks=6,soft17=hit,surrender=true", "10,5 SSSSSHHHRR", "10,7 SSSSSSSSSR", "8,8 PPPPPPPPPR")]
    [InlineData("decks=6,peek=false", "6,5 DDDDDDDDHH", "8,8 PPPPPPPPHH", "11,11 PPPPPPPPPH")]
    public void The_chart_is_the_printed_one(string text, params string[] rows)
    {
        var rules = ShoeRules.Parse(text);
        var chart = BasicChart.For(rules);
        foreach (var row in rows)
        {
            var cards = Array.ConvertAll(row.Split(' ')[0].Split(','), int.Parse);
            var hand = HandKinds.Dealt(rules.Table, cards[0], cards[1], depth: 0, handsOnTable: 1);
            var moves = Enumerable
                .Range(2, 10)
                .Select(upcard => "SHDPR"[(int)MoveOf(chart, hand with { Upcard = upcard })]);
            Assert.Equal(row, $"{cards[0]},{cards[1]} {string.Concat(moves)}");
        }
    }

    [Fact]
    public void A_hand_that_cannot_double_falls_back_on_standing_or_hitting()
    {
        var chart = BasicChart.For(ShoeRules.Parse("six-deck"));
        Assert.Equal(
            Move.Stand,
            MoveOf(
                chart,
                new Cell
                {
                    Total = 18,
                    Soft = true,
                    Upcard = 4,
                }
            )
        );
        Assert.Equal(
            Move.Hit,
            MoveOf(
                chart,
                new Cell
                {
                    Total = 17,
                    Soft = true,
                    Upcard = 4,
                }
            )
        );
    }

    [Fact]
    public void A_shoe_without_some_ranks_has_a_whole_chart()
    {
        var chart = BasicChart.For(Rules.Default, ShoeCounts.Of(0, 0, 0, 0, 0, 0, 0, 0, 4, 16));
        Assert.Equal(Move.Hit, MoveOf(chart, new Cell { Total = 8, Upcard = 5 }));
        Assert.Equal(Move.Stand, MoveOf(chart, new Cell { Total = 19, Upcard = 10 }));
    }

    private static Move MoveOf(Policy chart, Cell cell) => chart.GreedyMove(chart.Cells.IndexOf(cell));
}
