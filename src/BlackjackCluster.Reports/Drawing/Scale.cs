using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;

namespace BlackjackCluster.Reports.Drawing;

/// <summary>An axis of a panel. It grows to cover every value that is drawn on it.</summary>
internal sealed class Scale(string title)
{
    private double lowest = double.PositiveInfinity;
    private double highest = double.NegativeInfinity;

    public bool IsLog { get; init; }

    /// <summary>For an axis of names, which lie at 0, 1, 2 and so on, from the left or from the top.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    /// <summary>
    /// Whether the axis begins at 0, as that of bars must. A log axis then begins at its lowest value.
    /// </summary>
    public bool FromZero { get; init; }

    public Func<double, string> Format { get; init; } = Numbers.Short;

    /// <summary>The covered values with a margin.</summary>
    public (double Min, double Max) Range
    {
        get
        {
            if (Names is not null)
                return (-0.6, Names.Count - 0.4);
            var isEmpty = lowest > highest;
            var low = isEmpty ? 1 : lowest;
            var high = isEmpty ? 1 : highest;
            return IsLog ? LogRange(low, high) : LinearRange(FromZero ? 0 : low, high);
        }
    }

    public static Scale Percent(string title, bool fromZero = false) =>
        new(title) { FromZero = fromZero, Format = share => $"{Numbers.Short(Math.Round(100 * share, 6))}%" };

    /// <summary>Within these bounds no margin or ratio overflows.</summary>
    public bool CanShow(double value) => Math.Abs(value) < 1e150 && (!IsLog || value > 1e-150);

    /// <summary>Widens the axis to a value. Returns false for one that it cannot show.</summary>
    public bool Cover(double value)
    {
        if (!CanShow(value))
            return false;
        lowest = Math.Min(lowest, value);
        highest = Math.Max(highest, value);
        return true;
    }

    /// <summary>The axis for a plot that is this many pixels long.</summary>
    public Axis ToAxis(AxisPosition position, double length)
    {
        var upright = position == AxisPosition.Left;
        var (min, max) = Range;
        var ticks = Names is null
            ? new Ticks(min, max, IsLog, Format).Choose(length, upright)
            : [.. Names.Select((_, place) => (double)place)];
        var (heading, format) = (title, Format);

        // Where values differ only in late digits, the labels count from the first tick, which the title gives.
        if (
            Names is null
            && ticks
                .Select(Format)
                .Where(label => label.Length > 0)
                .CountBy(label => label)
                .Any(label => label.Value > 1)
        )
        {
            heading = $"{title} above {Numbers.Significant(ticks[0], 13)}".TrimStart();
            format = tick => Format(double.Parse($"{tick - ticks[0]:G3}", CultureInfo.CurrentCulture));
            ticks = [.. ticks.Where((_, place) => upright || place % 2 == 0)];
        }

        Axis axis = IsLog ? new Ticks.LogAxis(ticks) : new Ticks.PlainAxis(ticks);
        axis.Position = position;
        axis.Title = heading;
        axis.Minimum = min;
        axis.Maximum = max;
        axis.LabelFormatter = Names is { } names ? place => names[(int)place] : format;
        axis.MajorTickSize = 4;
        axis.TicklineColor = Palette.Faint;
        axis.AxisTitleDistance = upright ? 12 : 6;
        axis.MajorGridlineStyle = Names is null ? LineStyle.Solid : LineStyle.None;
        axis.MajorGridlineColor = Palette.Wash;
        if (Names is not null && upright)
        {
            axis.StartPosition = 1;
            axis.EndPosition = 0;
        }

        return axis;
    }

    private (double Min, double Max) LogRange(double low, double high)
    {
        if (high <= 1.001 * low)
            return (low / 2, high * 2);
        var margin = Math.Pow(high / low, 0.04);
        return (FromZero ? low : low / margin, high * margin);
    }

    private (double Min, double Max) LinearRange(double low, double high)
    {
        var isSpread = high - low > 1e-9 * Math.Max(Math.Abs(high), 1e-12);
        var margin = isSpread ? 0.05 * (high - low) : Math.Max(0.05 * Math.Abs(high), 0.01);
        return (FromZero ? 0 : low - margin, high + margin);
    }
}
