using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace BlackjackCluster.Reports.Drawing;

/// <summary>One pair of axes with its marks, in the style that all figures share.</summary>
internal sealed class Panel(string title, Scale x, Scale y)
{
    public const double UsualMargin = 78;
    public const string Flag = "×";

    private readonly List<Series> marks = [];
    private readonly List<(double Value, LineStyle Style)> levels = [];
    private readonly List<(double Place, OxyColor Color)> flags = [];

    /// <summary>The room for the labels of the upright axis.</summary>
    public double LeftMargin { get; init; } = UsualMargin;

    /// <summary>In full. A figure shortens its panels' titles to their room.</summary>
    public string Title => title;

    /// <summary>A panel with a row for each name.</summary>
    public static Panel OfRows(string title, Scale x, string[] names) =>
        new(title, x, new Scale("") { Names = names })
        {
            LeftMargin = 24 + names.Max(name => SvgCanvas.TextWidth(name)),
        };

    public void Line(
        IEnumerable<DataPoint> points,
        OxyColor color,
        double thickness = 1.8,
        LineStyle style = LineStyle.Solid
    )
    {
        var line = new LineSeries
        {
            Color = color,
            StrokeThickness = thickness,
            LineStyle = style,
            MinimumSegmentLength = 1,
        };
        line.Points.AddRange(points.Where(Covers));
        if (line.Points.Count == 1)
            Dots(line.Points, color, thickness + 1);
        else
            marks.Add(line);
    }

    /// <summary>Widens the axes to a point, and draws nothing.</summary>
    public void Include(DataPoint point) => Covers(point);

    /// <summary>A band that does not widen the axes is cut off at the panel's edge.</summary>
    public void Band(IEnumerable<DataPoint> lower, IEnumerable<DataPoint> upper, OxyColor color, bool widensAxes = true)
    {
        var band = new AreaSeries
        {
            Fill = color.Light(),
            Color = OxyColors.Transparent,
            Color2 = OxyColors.Transparent,
            StrokeThickness = 0,
        };
        band.Points.AddRange(lower.Where(IsDrawn));
        band.Points2.AddRange(upper.Where(IsDrawn));
        marks.Insert(0, band);

        bool IsDrawn(DataPoint point) => widensAxes ? Covers(point) : x.CanShow(point.X) && !double.IsNaN(point.Y);
    }

    public void Dots(IEnumerable<DataPoint> points, OxyColor color, double radius)
    {
        var dots = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerFill = color,
            MarkerSize = radius,
        };
        dots.Points.AddRange(points.Where(Covers).Select(point => new ScatterPoint(point.X, point.Y)));
        marks.Add(dots);
    }

    /// <summary>A <see cref="Flag"/> on the top edge, for places whose value no axis can show.</summary>
    public void Flags(IEnumerable<double> places, OxyColor color) =>
        flags.AddRange(places.Where(x.Cover).Select(place => (place, color)));

    /// <summary>Upright bars from <paramref name="floor"/> to each point.</summary>
    public void Bars(IEnumerable<DataPoint> points, double width, OxyColor color, double floor = 0)
    {
        var bars = new RectangleBarSeries
        {
            FillColor = color,
            StrokeThickness = 0,
            LabelFormatString = null,
        };
        foreach (var top in points)
        {
            var left = top.X - width / 2;
            var right = top.X + width / 2;
            if (Covers(top) && x.Cover(left) && x.Cover(right) && y.Cover(floor))
                bars.Items.Add(new RectangleBarItem(left, floor, right, top.Y));
        }

        marks.Add(bars);
    }

    /// <summary>A line right across the panel, such as the oracle's EV.</summary>
    public void Level(double value, LineStyle style)
    {
        if (y.Cover(value) && !levels.Contains((value, style)))
            levels.Add((value, style));
    }

    /// <summary>Draws the panel, which ends its use.</summary>
    public void Draw(SvgCanvas canvas, OxyRect box, string heading)
    {
        var margins = new OxyThickness(LeftMargin, 28, 22, 48);
        var plot = box.Deflate(margins);
        var model = new PlotModel
        {
            DefaultFontSize = SvgCanvas.FontSize,
            TextColor = Palette.Ink,
            PlotAreaBorderColor = Palette.Faint,
            PlotAreaBorderThickness = new OxyThickness(1, 0, 0, 1),
            Padding = default,
            PlotMargins = margins,
            Axes = { x.ToAxis(AxisPosition.Bottom, plot.Width), y.ToAxis(AxisPosition.Left, plot.Height) },
        };
        foreach (var (value, style) in levels)
        {
            var level = new LineSeries
            {
                Color = Palette.Ink,
                StrokeThickness = 1,
                LineStyle = style,
                Points = { new(x.Range.Min, value), new(x.Range.Max, value) },
            };
            model.Series.Add(level);
        }

        foreach (var band in marks.OfType<AreaSeries>())
        {
            KeepInside(band.Points);
            KeepInside(band.Points2);
        }

        marks.ForEach(model.Series.Add);
        ((IPlotModel)model).Update(true);
        ((IPlotModel)model).Render(canvas, box);

        // OxyPlot would otherwise draw the error in place of the plot.
        if (model.GetLastPlotException() is { } error)
            throw new InvalidOperationException($"The panel '{title}' could not be drawn.", error);
        canvas.Text(box.Left + LeftMargin, box.Top + 14, heading, Palette.Ink, bold: true);
        foreach (var (place, color) in flags)
            canvas.Text(model.Axes[0].Transform(place) - 4, plot.Top + 4, Flag, color, bold: true);
    }

    private void KeepInside(List<DataPoint> points)
    {
        var (min, max) = y.Range;
        for (var i = 0; i < points.Count; i++)
            points[i] = new DataPoint(points[i].X, Math.Clamp(points[i].Y, min, max));
    }

    private bool Covers(DataPoint point) => x.CanShow(point.X) && y.Cover(point.Y) && x.Cover(point.X);
}
