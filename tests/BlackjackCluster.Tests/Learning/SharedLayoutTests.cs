using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Learning;
using BlackjackCluster.Learning.ParameterSharing;

namespace BlackjackCluster.Tests.Learning;

public sealed class SharedLayoutTests
{
    private static readonly CellTable Cells = CellTable.For(Rules.Default);

    [Fact]
    public void Without_sharing_an_entry_is_a_slot()
    {
        var layout = SharedLayout.For(Cells, Sharing.None);
        Assert.Equal(Enumerable.Range(0, Cells.Slots.Count), layout.BySlot.ToArray());
        Assert.Equal(Cells.Slots.ReachableCount, layout.ReachableCount);
    }

    /// <summary>
    /// By upcard: 38 hands with three moves, or 28 totals with three, or 28 with two and 6 stands. Each has ten splits
    /// too.
    /// </summary>
    [Theory]
    [InlineData(nameof(Sharing.Hands), 1240)]
    [InlineData(nameof(Sharing.Totals), 940)]
    [InlineData(nameof(Sharing.Stands), 720)]
    public void Each_kind_shrinks_the_table(string kind, int entries) =>
        Assert.Equal(entries, SharedLayout.For(Cells, Enum.Parse<Sharing>(kind)).Count);

    [Theory]
    [InlineData("vegas-s17")]
    [InlineData("h17-surrender")]
    [InlineData("double=9-11,das=false,max-hands=3")]
    [InlineData("peek=false,resplit-aces=true,surrender=true")]
    [InlineData("gymnasium")]
    public void Moves_that_share_a_value_have_the_same_true_value_unless_they_are_splits(string rules)
    {
        var oracle = Oracle.For(Rules.Parse(rules));
        var layout = SharedLayout.For(oracle.Cells, Sharing.Stands);
        var groups =
            from cell in Enumerable.Range(0, oracle.Cells.Count)
            from move in Enum.GetValues<Move>()
            where move != Move.Split && oracle.Cells[cell].Allows(move)
            group oracle.Q(cell, move) by layout.Of(cell)[(int)move];
        Assert.All(groups, values => Assert.Equal(values.Min(), values.Max(), 1e-12));
    }

    [Fact]
    public void A_parameter_lends_a_half_per_upcard_and_a_quarter_per_total_to_the_same_move_alone()
    {
        var logits = new LogitTable(Cells, Trial.Of("spsa sharing=nearby").Settings);
        var theta = new float[logits.Count];
        theta[Entry(14, 5)] = 1;
        var blended = logits.Reachable(theta);

        Assert.Equal(
            [1, 0.5f, 0.25f, 0, 0.25f, 0.125f],
            [Logit(14, 5), Logit(14, 6), Logit(14, 3), Logit(14, 8), Logit(13, 5), Logit(15, 4)]
        );
        Assert.Equal(25, blended.Count(logit => logit != 0));

        int Entry(int total, int upcard) =>
            logits.Of(Cells.IndexOf(new Cell { Total = total, Upcard = upcard }))[(int)Move.Hit];

        float Logit(int total, int upcard) => blended[Entry(total, upcard)];
    }
}
