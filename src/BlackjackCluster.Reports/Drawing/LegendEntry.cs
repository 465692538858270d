using OxyPlot;

namespace BlackjackCluster.Reports.Drawing;

/// <summary>An entry of a legend: a line in this style, or a dot for <see cref="LineStyle.None"/>.</summary>
internal sealed record LegendEntry(string Label, OxyColor Color, LineStyle Style = LineStyle.Solid)
{
    public static LegendEntry Seed { get; } = new("a seed", Palette.Of(5).Light(190), LineStyle.None);

    public static LegendEntry Interval { get; } = new("95% interval", Palette.Ink);

    public static LegendEntry Oracle { get; } = new("oracle", Palette.Ink, LineStyle.Dash);

    public static LegendEntry Chance { get; } = new("chance", Palette.Ink, LineStyle.Dot);
}
