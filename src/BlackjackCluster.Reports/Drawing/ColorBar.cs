using OxyPlot;

namespace BlackjackCluster.Reports.Drawing;

/// <summary>The key to a heatmap whose colours follow the square root of a value.</summary>
internal static class ColorBar
{
    private const int Steps = 48;
    private const double Width = 240;

    public static void Draw(SvgCanvas canvas, double left, double top, double highest, string title)
    {
        canvas.Text(left, top - 12, title, Palette.Ink);
        for (var step = 0; step < Steps; step++)
        {
            // Each step runs under the next, so that no seam shows.
            var box = new OxyRect(left + step * Width / Steps, top, Math.Min(2, Steps - step) * Width / Steps, 14);
            canvas.Box(box, Palette.OfHeat((step + 0.5) / Steps));
        }

        canvas.Box(new OxyRect(left, top, Width, 14), default, Palette.Faint);
        for (var share = 0.0; share <= 1; share += 0.25)
        {
            var x = left + share * Width;
            canvas.Line(new(x, top + 14), new(x, top + 18), Palette.Faint);
            var label = Numbers.Significant(share * share * highest, 2);
            canvas.Text(x, top + 27, label, Palette.Ink, HorizontalAlignment.Center, 11);
        }
    }
}
