using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Tests.Game.Shoes;

public sealed class ShuffleTests
{
    [Fact]
    public void Every_order_of_six_cards_is_as_likely()
    {
        const int Orders = 720;
        const int Expected = 100;
        var cards = ShoeCounts.Of(1, 1, 1, 0, 0, 0, 0, 1, 1, 1);
        var seen = Enumerable
            .Range(0, Orders * Expected)
            .CountBy(seed => string.Concat(Order(new Shuffle(cards, Samples.Stream(seed)), step: 6)))
            .ToList();

        Assert.Equal(Orders, seen.Count);
        var chiSquared = seen.Sum(order => Math.Pow(order.Value - Expected, 2) / Expected);
        Assert.InRange((chiSquared - (Orders - 1)) / Math.Sqrt(2 * (Orders - 1)), -4, 4);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void The_order_does_not_depend_on_how_many_cards_are_made_ready_at_once(int step)
    {
        var shuffle = new Shuffle(ShoeCounts.OfDecks(8), Samples.Stream(1));
        var order = Order(shuffle, step);
        Assert.Equal(Order(shuffle, 416), order);
        Assert.Equal(default, ShoeCounts.OfDecks(8).Without([.. order]));
    }

    private static List<int> Order(Shuffle shuffle, int step)
    {
        List<int> order = [];
        for (; shuffle.Left > 0; shuffle.Skip(1))
        {
            if (shuffle.Ready == 0)
                shuffle.MakeReady(step);
            order.Add(shuffle.Peek());
        }

        return order;
    }
}
