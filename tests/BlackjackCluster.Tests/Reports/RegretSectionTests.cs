using System.Xml.Linq;
using BlackjackCluster.Analysis;
using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Game;
using BlackjackCluster.Policies;
using BlackjackCluster.Policies.Words;
using BlackjackCluster.Reports.Figures;
using BlackjackCluster.Reports.Pages;

namespace BlackjackCluster.Tests.Reports;

public sealed class RegretSectionTests
{
    private static readonly Oracle Best = Oracle.For(Rules.Default);
    private static readonly int Sixteen = new ChartRow(HandGroup.Hard, 16).Opening(Best.Cells, 6);

    [Fact]
    public void Seeds_are_averaged_and_the_commonest_move_is_shown()
    {
        var cell = new CellRegrets(Best.Policy, Except(Sixteen, Move.Hit), Best.Policy)[Sixteen];
        Assert.Equal((Move.Stand, Move.Hit, 1), (cell.Chosen, cell.Mistake, cell.Wrong));
        Assert.Equal(Best.Regret(Sixteen, Move.Hit) / 3, cell.Regret, 1e-15);
    }

    [Fact]
    public void A_heatmap_shows_the_one_mistake_with_the_chosen_and_the_right_move()
    {
        var cells = XElement
            .Parse(PolicyFigures.RegretHeatmap("one", new CellRegrets(Except(Sixteen, Move.DoubleDown))))
            .Elements()
            .Where(element => element.Name.LocalName == "g");
        Assert.Equal(
            $"hard 16 v 6: double for stand, regret {Best.Regret(Sixteen, Move.DoubleDown):F4}D›S",
            Assert.Single(cells).Value
        );
    }

    [Fact]
    public void An_unreachable_cell_changes_neither_the_heatmap_nor_its_scale() =>
        Assert.Equal(
            PolicyFigures.RegretHeatmap("same", new CellRegrets(Best.Policy)),
            PolicyFigures.RegretHeatmap(
                "same",
                new CellRegrets(Except(new ChartRow(HandGroup.Hard, 21).Opening(Best.Cells, 6), Move.DoubleDown))
            )
        );

    [Fact]
    public void A_files_name_stays_text()
    {
        var page = RegretSection.Report("<b>R&D</b>.csv", new PolicyFile(Best.Policy, CoversAllCells: true));
        Assert.DoesNotContain("<b>", page.ToString());
        Assert.All(page.Figures.Values, svg => Assert.Contains("<b>R&D</b>.csv", XElement.Parse(svg).Value));
    }

    private static Policy Except(int number, Move move) =>
        Policy.FromMoves(Best.Cells, cell =>
            cell == Best.Cells[number] ? move : Best.Policy.GreedyMove(Best.Cells.IndexOf(cell))
        );
}
