using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using OxyPlot;

namespace BlackjackCluster.Reports;

/// <summary>The layout that strategy charts and regret heatmaps share: the unsplit hands against each upcard, and room for a key.</summary>
internal static class ChartGrid
{
    public const double CellWidth = 26.5,
        CellHeight = 17,
        KeyLeft = 2 * BlockWidth + LabelWidth,
        KeyTop = Top + 46;

    private const double LabelWidth = 42,
        BlockWidth = 309,
        Top = 24,
        Heading = 44,
        LowerTop = Top + Heading + 18 * CellHeight + 6;

    private static readonly Block[] Blocks =
    [
        new("Hard, first two cards", HandGroup.Hard, false, 0, Top),
        new("Hard, after a hit", HandGroup.Hard, true, BlockWidth, Top),
        new("Soft, first two cards", HandGroup.Soft, false, 0, LowerTop),
        new("Soft, after a hit", HandGroup.Soft, true, BlockWidth, LowerTop),
        new("Pairs", HandGroup.Pair, false, 2 * BlockWidth, LowerTop),
    ];

    /// <summary>The reachable cells on the chart.</summary>
    public static IEnumerable<CellRegret> Shown(CellRegrets regrets) =>
        from block in Blocks
        from row in ChartRow.All(block.Group)
        from upcard in Enumerable.Range(Cards.Lowest, Cards.Values)
        let cell = block.At(regrets, row, upcard)
        where cell.IsReachable
        select cell;

    public static string Draw(
        string title,
        CellRegrets regrets,
        Action<SvgCanvas, OxyRect, CellRegret> drawCell,
        Action<SvgCanvas> drawKey
    )
    {
        var canvas = new SvgCanvas(title);
        canvas.Text(LabelWidth, 13, Figure.Fit(title, 105), Palette.Ink, size: 13, bold: true);
        foreach (var block in Blocks)
        {
            var (left, top) = (block.Left + LabelWidth, block.Top + Heading);
            canvas.Text(left, top - 27, block.Title, Palette.Ink, bold: true);
            canvas.Text(
                left + Cards.Values * CellWidth,
                top - 27,
                "dealer's upcard",
                Palette.Faint,
                HorizontalAlignment.Right,
                10
            );
            for (var column = 0; column < Cards.Values; column++)
                canvas.Text(
                    left + (column + 0.5) * CellWidth,
                    top - 9,
                    Cards.Name(Cards.Lowest + column),
                    Palette.Ink,
                    HorizontalAlignment.Center,
                    11
                );
            foreach (var row in ChartRow.All(block.Group))
            {
                canvas.Text(left - 5, top + CellHeight / 2, row.ShortName, Palette.Ink, HorizontalAlignment.Right, 11);
                for (var column = 0; column < Cards.Values; column++)
                {
                    var box = new OxyRect(left + column * CellWidth, top, CellWidth, CellHeight);
                    var cell = block.At(regrets, row, Cards.Lowest + column);
                    if (!cell.IsReachable)
                        DrawUnreachable(canvas, box);
                    else if (cell.Wrong == 0)
                        drawCell(canvas, box, cell);
                    else
                        canvas.WithTip(Tip(cell, regrets.Policies), () => drawCell(canvas, box, cell));
                }

                top += CellHeight;
            }
        }

        drawKey(canvas);
        DrawUnreachable(canvas, KeyBox(canvas, 0, "cannot occur in play"));
        return canvas.ToSvg(LowerTop + Heading + 10 * CellHeight + 8);
    }

    /// <summary>Writes a line of the key, and returns the place for its sample.</summary>
    public static OxyRect KeyBox(SvgCanvas canvas, int line, string meaning)
    {
        var box = new OxyRect(KeyLeft, KeyTop + line * (CellHeight + 7), CellWidth, CellHeight);
        canvas.Text(box.Right + 9, box.Center.Y, meaning, Palette.Ink);
        return box;
    }

    /// <summary>The chosen move, followed by the right one where they differ.</summary>
    public static void DrawMoves(SvgCanvas canvas, OxyRect box, Move chosen, Move best, OxyColor color) =>
        canvas.Text(
            box.Center.X,
            box.Center.Y,
            chosen == best ? $"{best.Letter()}" : $"{chosen.Letter()}›{best.Letter()}",
            color,
            HorizontalAlignment.Center,
            10,
            chosen != best
        );

    private static void DrawUnreachable(SvgCanvas canvas, OxyRect box)
    {
        canvas.Box(box, Palette.Wash, Palette.Rule);
        canvas.Line(box.BottomLeft, box.TopRight, Palette.Faint, 0.5);
    }

    private static string Tip(CellRegret cell, int policies) =>
        $"{CellNames.Hand(cell.Cell)}: {cell.Mistake.Name()} for {cell.Best.Name()}{(policies > 1 ? $", wrong in {cell.Wrong} of {policies} seeds" : "")}, regret {cell.Regret:F4}";

    private sealed record Block(string Title, HandGroup Group, bool AfterHit, double Left, double Top)
    {
        public CellRegret At(CellRegrets regrets, ChartRow row, int upcard) =>
            regrets[AfterHit ? row.AfterHit(regrets.Oracle.Cells, upcard) : row.Opening(regrets.Oracle.Cells, upcard)];
    }
}
