using System.Globalization;
using System.Text;
using OxyPlot;

namespace BlackjackCluster.Reports.Drawing;

/// <summary>
/// An SVG that OxyPlot draws on. Unlike OxyPlot's own exporter it holds several panels, and writes no ids or styles, so
/// any number of figures can share a page. Places are rounded to a tenth of a pixel, and text sits on plain baselines
/// for print tools.
/// </summary>
internal sealed class SvgCanvas(string title) : RenderContextBase
{
    public const double Width = 930;
    public const double FontSize = 12;

    private readonly StringBuilder svg = new();
    private int clips;

    public override int ClipCount => clips;

    /// <summary>Enough for the widest common sans-serif font, since the reader's is not known.</summary>
    public static double TextWidth(string text, double size = FontSize) => 0.58 * size * text.Length;

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? default : new(TextWidth(text, fontSize), fontSize * 1.15);

    // A panel's axes cover all of its data, so there is nothing to clip.
    public override void PushClip(OxyRect clippingRectangle) => clips++;

    public override void PopClip() => clips--;

    public void Text(
        double x,
        double y,
        string text,
        OxyColor color,
        HorizontalAlignment align = HorizontalAlignment.Left,
        double size = FontSize,
        bool bold = false
    ) =>
        DrawText(
            new ScreenPoint(x, y),
            text,
            color,
            "",
            size,
            bold ? FontWeights.Bold : FontWeights.Normal,
            0,
            align,
            VerticalAlignment.Middle,
            null
        );

    public void Box(OxyRect box, OxyColor fill, OxyColor stroke = default, double thickness = 0.5) =>
        DrawRectangle(box, fill, stroke, thickness, default);

    public void Line(ScreenPoint from, ScreenPoint to, OxyColor color, double thickness = 1, double[]? dashes = null) =>
        DrawLine([from, to], color, thickness, default, dashes, default);

    /// <summary>What is drawn in between shows this text under the pointer.</summary>
    public void WithTip(string tip, Action draw)
    {
        svg.Append("<g><title>").Append(Markup.Escape(tip)).Append("</title>");
        draw();
        svg.Append("</g>\n");
    }

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize
    )
    {
        if (string.IsNullOrEmpty(text))
            return;
        var baselineInEms = valign switch
        {
            VerticalAlignment.Top => 0.9,
            VerticalAlignment.Middle => 0.35,
            _ => -0.25,
        };
        var anchor = halign switch
        {
            HorizontalAlignment.Center => " text-anchor=\"middle\"",
            HorizontalAlignment.Right => " text-anchor=\"end\"",
            _ => "",
        };
        svg.Append("<text")
            .Append(Number("x", p.X))
            .Append(Number("y", p.Y + fontSize * baselineInEms))
            .Append(fill == Palette.Ink ? "" : Paint("fill", fill))
            .Append(fontSize == FontSize ? "" : Number("font-size", fontSize))
            .Append(fontWeight > FontWeights.Normal ? " font-weight=\"bold\"" : "")
            .Append(anchor)
            .Append(rotate == 0 ? "" : $" transform=\"rotate({Round(rotate)} {Place(p)})\"")
            .Append('>')
            .Append(Markup.Escape(text))
            .Append("</text>");
    }

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    ) => Path($"M{string.Join(' ', points.Select(Place))}", OxyColors.Undefined, stroke, thickness, dashArray);

    public override void DrawLineSegments(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) =>
        Path(
            string.Concat(points.Select((point, place) => (place % 2 == 0 ? "M" : " ") + Place(point))),
            OxyColors.Undefined,
            stroke,
            thickness,
            dashArray
        );

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) => Path($"M{string.Join(' ', points.Select(Place))}Z", fill, stroke, thickness, dashArray);

    public override void DrawRectangle(
        OxyRect rectangle,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    ) =>
        Path(
            $"M{Place(rectangle.TopLeft)}h{Round(rectangle.Width)}v{Round(rectangle.Height)}H{Round(rectangle.Left)}Z",
            fill,
            stroke,
            thickness,
            null
        );

    /// <summary>
    /// Dots of one size, as the round ends of empty lines. Those on the same pixel are drawn once, so a crowd stays
    /// small.
    /// </summary>
    public override void DrawEllipses(
        IList<OxyRect> rectangles,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    )
    {
        if (rectangles.Count == 0)
            return;
        var dots = rectangles
            .Select(dot => dot.Center)
            .DistinctBy(dot => $"{(int)dot.X} {(int)dot.Y}")
            .Select(dot => $"M{Place(dot)}h.01");
        svg.Append("<path d=\"")
            .AppendJoin("", dots)
            .Append('"')
            .Append(Paint("stroke", fill))
            .Append(Number("stroke-width", rectangles[0].Width))
            .Append(" stroke-linecap=\"round\"/>");
    }

    /// <summary>The finished figure, on white.</summary>
    public string ToSvg(double height, double width = Width) =>
        $"<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\""
        + $" width=\"{Round(width)}\" height=\"{Round(height)}\" viewBox=\"0 0 {Round(width)} {Round(height)}\""
        + $" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"{FontSize}\"{Paint("fill", Palette.Ink)}>"
        + $"<title>{Markup.Escape(title)}</title>"
        + $"<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{svg}</svg>\n";

    private static string Round(double value) => (Math.Round(value, 1) + 0.0).ToString(CultureInfo.InvariantCulture);

    private static string Place(ScreenPoint point) => $"{Round(point.X)} {Round(point.Y)}";

    private static string Number(string name, double value) => $" {name}=\"{Round(value)}\"";

    private static string Paint(string name, OxyColor color) =>
        color.A == 0
            ? $" {name}=\"none\""
            : $" {name}=\"#{color.ToUint() & 0xFFFFFF:x6}\""
                + (color.A == 255 ? "" : $" {name}-opacity=\"{color.A / 255.0:0.##}\"");

    private void Path(string shape, OxyColor fill, OxyColor stroke, double thickness, double[]? dashes)
    {
        var outlined = stroke.A > 0 && thickness > 0;
        if (shape.Length <= "MZ".Length || (fill.A == 0 && !outlined))
            return;
        svg.Append("<path d=\"").Append(shape).Append('"').Append(Paint("fill", fill));
        if (outlined)
            svg.Append(Paint("stroke", stroke)).Append(Number("stroke-width", thickness));
        if (dashes is { Length: > 0 })
            svg.Append(" stroke-dasharray=\"")
                .AppendJoin(' ', dashes.Select(dash => Round(dash * thickness)))
                .Append('"');
        svg.Append("/>");
    }
}
