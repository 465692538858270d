using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Game;
using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Policies.Words;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps;
using OxyPlot;

namespace BlackjackCluster.Reports.Figures;

/// <summary>The contenders' strategy charts side by side, coloured by what each square costs, as SVG.</summary>
internal sealed class CostCharts
{
    public const string Title = "What each contender's mistakes cost";

    public const string Caption =
        "Colour is the EV that a square loses per round in greedy play, on one scale for all. A square holds every "
        + "cell with its hand and upcard, also after a hit or a split, so a chart adds up to its mean greedy gap. "
        + "A letter is the costliest wrong move: S stand, H hit, D double, P split, R surrender. "
        + "The data is cells.csv.";

    private const double LabelWidth = 58;
    private const double SquareWidth = 15.5;
    private const double SquareHeight = 12;
    private const double ChartWidth = Cards.Values * SquareWidth + 16;
    private const double Heading = 52;
    private const double GroupGap = 6;
    private const int NameLetters = 22;

    /// <summary>Squares that are paler than this get no letter, so that those which matter stand out.</summary>
    private const double LeastLetteredHeat = 0.15;

    private readonly List<Chart> charts;
    private readonly List<ChartRow> rows;
    private readonly double highestCost;

    public CostCharts(IReadOnlyList<ContenderCells> contenders)
    {
        var names = ShortLabels.Apart(contenders.Select(cells => cells.Contender.Name), NameLetters);
        charts = [.. contenders.Zip(names, ChartOf)];
        rows =
        [
            .. charts
                .SelectMany(chart => chart.Squares.Keys)
                .Select(square => square.Row)
                .Distinct()
                .OrderBy(row => (row.Group, row.Number)),
        ];
        highestCost = charts.SelectMany(chart => chart.Squares.Values).Max(square => square.Cost);
    }

    public string ToSvg(bool narrow)
    {
        var canvas = new SvgCanvas(Title);
        var width = narrow ? Figure.PhoneWidth : SvgCanvas.Width;
        var top = 0.0;
        foreach (var beside in charts.Chunk((int)((width - LabelWidth) / ChartWidth)))
        {
            foreach (var row in rows)
            {
                var middle = top + OffsetOf(row) + SquareHeight / 2;
                canvas.Text(LabelWidth - 5, middle, $"{row}", Palette.Ink, HorizontalAlignment.Right, 10);
            }

            foreach (var (place, chart) in beside.Index())
                Draw(canvas, chart, LabelWidth + place * ChartWidth, top);
            top += OffsetOf(rows[^1]) + SquareHeight + 14;
        }

        ColorBar.Draw(canvas, LabelWidth, top + 22, highestCost > 0 ? highestCost : 1, "Cost, in bets per round");
        return canvas.ToSvg(top + 62, width);
    }

    private static Chart ChartOf(ContenderCells cells, string name) =>
        new(
            name,
            cells
                .Regrets.Reachable.GroupBy(cell => (Row: RowOf(cell.Cell), cell.Cell.Upcard))
                .ToDictionary(
                    alike => alike.Key,
                    alike => new Square(alike.Sum(cell => cell.Cost), alike.MaxBy(cell => cell.Cost)!)
                )
        );

    private static ChartRow RowOf(Cell cell) =>
        cell.CanSplit ? new ChartRow(HandGroup.Pair, cell.Pair) : ChartRow.TotalOf(cell);

    private double OffsetOf(ChartRow row) => Heading + rows.IndexOf(row) * SquareHeight + (int)row.Group * GroupGap;

    private void Draw(SvgCanvas canvas, Chart chart, double left, double top)
    {
        var gap = Numbers.Significant(chart.Squares.Values.Sum(square => square.Cost), 3);
        canvas.Text(left, top + 12, chart.Name, Palette.Ink, bold: true);
        canvas.Text(left, top + 28, $"greedy gap {gap}", Palette.Faint, size: 11);
        for (var column = 0; column < Cards.Values; column++)
        {
            var (middle, upcard) = (left + (column + 0.5) * SquareWidth, Cards.Name(Cards.Lowest + column));
            canvas.Text(middle, top + Heading - 8, upcard, Palette.Ink, HorizontalAlignment.Center, 10);
        }

        foreach (var ((row, upcard), square) in chart.Squares)
        {
            var column = upcard - Cards.Lowest;
            var box = new OxyRect(left + column * SquareWidth, top + OffsetOf(row), SquareWidth, SquareHeight);
            var heat = square.Cost > 0 ? Math.Sqrt(square.Cost / highestCost) : 0;
            canvas.Box(box, heat > 0 ? Palette.OfHeat(heat) : OxyColors.White, Palette.Rule);
            if (heat < LeastLetteredHeat)
                continue;
            var (letter, ink) = ($"{square.Costliest.Mistake.Letter()}", Palette.InkOnHeat(heat));
            canvas.Text(box.Center.X, box.Center.Y, letter, ink, HorizontalAlignment.Center, 10);
        }
    }

    private sealed record Square(double Cost, CellRegret Costliest);

    private sealed record Chart(string Name, Dictionary<(ChartRow Row, int Upcard), Square> Squares);
}
