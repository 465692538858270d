using BlackjackCluster.Sweeps;
using OxyPlot;

namespace BlackjackCluster.Reports.Drawing;

/// <summary>Lays panels out in rows, over one legend.</summary>
internal static class Figure
{
    public const double PhoneWidth = 400;

    private const double LineHeight = 19;
    private const double Indent = 20;
    private const int LeastLetters = 20;

    public static string Of(
        string title,
        IReadOnlyList<Panel> panels,
        int columns,
        double rowHeight,
        params IEnumerable<LegendEntry> legend
    ) => Lay(title, panels, columns, SvgCanvas.Width, rowHeight, legend);

    /// <summary>One panel under another, in a width that a phone can show.</summary>
    public static string Narrow(
        string title,
        IReadOnlyList<Panel> panels,
        double rowHeight,
        IEnumerable<LegendEntry> legend
    ) => Lay(title, panels, 1, PhoneWidth, rowHeight, legend);

    private static string Lay(
        string title,
        IReadOnlyList<Panel> panels,
        int columns,
        double fullWidth,
        double rowHeight,
        IEnumerable<LegendEntry> legend
    )
    {
        var canvas = new SvgCanvas(title);
        var rows = panels.Chunk(columns).ToList();
        var room = (fullWidth - panels.Take(columns).Sum(panel => panel.LeftMargin)) / columns;
        var letters = (int)Math.Max(LeastLetters, room / SvgCanvas.TextWidth("x"));
        var titles = ShortLabels.Apart(panels.Select(panel => panel.Title), letters).Chunk(columns).ToList();
        for (var row = 0; row < rows.Count; row++)
        {
            // Panels share what their margins leave, so their plots are equally wide.
            var emptyPlaces = columns - rows[row].Length;
            var margins = rows[row].Sum(panel => panel.LeftMargin) + emptyPlaces * rows[row][^1].LeftMargin;
            var left = 0.0;
            foreach (var (panel, heading) in rows[row].Zip(titles[row]))
            {
                var width = panel.LeftMargin + (fullWidth - margins) / columns;
                panel.Draw(canvas, new OxyRect(left, row * rowHeight, width, rowHeight), heading);
                left += width;
            }
        }

        return canvas.ToSvg(DrawLegend(canvas, legend, rows.Count * rowHeight, fullWidth), fullWidth);
    }

    /// <summary>Returns where the legend ends.</summary>
    private static double DrawLegend(SvgCanvas canvas, IEnumerable<LegendEntry> legend, double bottom, double fullWidth)
    {
        var x = fullWidth;
        var keys = legend.ToList();
        var labels = ShortLabels.Apart(keys.Select(key => key.Label), (int)(120 * fullWidth / SvgCanvas.Width));
        foreach (var (key, label) in keys.Zip(labels))
        {
            var width = 46 + SvgCanvas.TextWidth(label);
            if (x + width > fullWidth)
            {
                x = Indent;
                bottom += LineHeight;
            }

            var y = bottom - LineHeight / 2;
            DrawSample(canvas, key, x, y);
            canvas.Text(x + 27, y, label, Palette.Ink);
            x += width;
        }

        return bottom + 4;
    }

    private static void DrawSample(SvgCanvas canvas, LegendEntry key, double x, double y)
    {
        var thickness = key.Style == LineStyle.Solid ? 2.5 : 1;
        if (key.Style == LineStyle.None)
            canvas.DrawEllipses([new OxyRect(x + 12, y - 4, 8, 8)], key.Color, default, 0, default);
        else
            canvas.Line(new(x, y), new(x + 22, y), key.Color, thickness, key.Style.GetDashArray());
    }
}
