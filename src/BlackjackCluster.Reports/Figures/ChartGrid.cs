using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Game;
using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Policies.Words;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps;
using OxyPlot;

namespace BlackjackCluster.Reports.Figures;

/// <summary>
/// The layout that strategy charts and regret heatmaps share: the unsplit hands against each upcard, and room for a
/// key.
/// </summary>
internal static class ChartGrid
{
    public const double CellWidth = 26.5;
    public const double CellHeight = 17;
    public const double KeyLeft = 2 * BlockWidth + LabelWidth;
    public const double KeyTop = Top + 46;

    private const double LabelWidth = 42;
    private const double BlockWidth = 309;
    private const double Top = 24;
    private const double Heading = 44;
    private const double LowerTop = Top + Heading + 18 * CellHeight + 6;

    private static readonly Block[] CasinoBlocks =
    [
        new("Hard, first two cards", HandGroup.Hard, false, 0, Top),
        new("Hard, after a hit", HandGroup.Hard, true, BlockWidth, Top),
        new("Soft, first two cards", HandGroup.Soft, false, 0, LowerTop),
        new("Soft, after a hit", HandGroup.Soft, true, BlockWidth, LowerTop),
        new("Pairs", HandGroup.Pair, false, 2 * BlockWidth, LowerTop),
    ];

    /// <summary>There a hand plays the same however many cards it has.</summary>
    private static readonly Block[] GymnasiumBlocks =
    [
        new("Hard: no usable ace", HandGroup.Hard, true, 0, Top),
        new("Soft: a usable ace", HandGroup.Soft, true, BlockWidth, Top),
    ];

    /// <summary>The reachable cells on the chart.</summary>
    public static IEnumerable<CellRegret> Shown(CellRegrets regrets) =>
        from block in BlocksOf(regrets)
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
        canvas.Text(LabelWidth, 13, ShortLabels.Fit(title, 105), Palette.Ink, size: 13, bold: true);
        foreach (var block in BlocksOf(regrets))
        {
            DrawHeadings(canvas, block);
            DrawRows(canvas, block, regrets, drawCell);
        }

        drawKey(canvas);
        if (regrets.Oracle.Cells.Rules.IsGymnasium)
            return canvas.ToSvg(LowerTop + 2);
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

    private static Block[] BlocksOf(CellRegrets regrets) =>
        regrets.Oracle.Cells.Rules.IsGymnasium ? GymnasiumBlocks : CasinoBlocks;

    private static void DrawHeadings(SvgCanvas canvas, Block block)
    {
        var left = block.Left + LabelWidth;
        var right = left + Cards.Values * CellWidth;
        var top = block.Top + Heading;
        canvas.Text(left, top - 27, block.Title, Palette.Ink, bold: true);
        canvas.Text(right, top - 27, "dealer's upcard", Palette.Faint, HorizontalAlignment.Right, 10);
        for (var column = 0; column < Cards.Values; column++)
        {
            var middle = left + (column + 0.5) * CellWidth;
            canvas.Text(
                middle,
                top - 9,
                Cards.Name(Cards.Lowest + column),
                Palette.Ink,
                HorizontalAlignment.Center,
                11
            );
        }
    }

    private static void DrawRows(
        SvgCanvas canvas,
        Block block,
        CellRegrets regrets,
        Action<SvgCanvas, OxyRect, CellRegret> drawCell
    )
    {
        var left = block.Left + LabelWidth;
        var top = block.Top + Heading;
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

    private static void DrawUnreachable(SvgCanvas canvas, OxyRect box)
    {
        canvas.Box(box, Palette.Wash, Palette.Rule);
        canvas.Line(box.BottomLeft, box.TopRight, Palette.Faint, 0.5);
    }

    private static string Tip(CellRegret cell, int policies)
    {
        var moves = $"{cell.Mistake.Name()} for {cell.Best.Name()}";
        var seeds = policies > 1 ? $", wrong in {cell.Wrong} of {policies} seeds" : "";
        return $"{CellNames.Hand(cell.Cell)}: {moves}{seeds}, regret {cell.Regret:F4}";
    }

    private sealed record Block(string Title, HandGroup Group, bool AfterHit, double Left, double Top)
    {
        public CellRegret At(CellRegrets regrets, ChartRow row, int upcard) =>
            regrets[AfterHit ? row.AfterHit(regrets.Oracle.Cells, upcard) : row.Opening(regrets.Oracle.Cells, upcard)];
    }
}
