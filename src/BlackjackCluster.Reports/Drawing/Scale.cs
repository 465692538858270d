using OxyPlot;
using OxyPlot.Axes;

namespace BlackjackCluster.Reports;

/// <summary>An axis of a panel. It grows to cover every value that is drawn on it.</summary>
internal sealed class Scale(string title)
{
    private const int MostTicks = 9;

    private static readonly double[] RoundSteps = [1, 2, 5];

    private double lowest = double.PositiveInfinity,
        highest = double.NegativeInfinity;

    public bool IsLog { get; init; }

    /// <summary>For an axis of names, which lie at 0, 1, 2 and so on, from the left or from the top.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    /// <summary>Whether the axis begins at 0, as that of bars must. A log axis then begins at its lowest value.</summary>
    public bool FromZero { get; init; }

    public Func<double, string> Format { get; init; } = Numbers.Short;

    /// <summary>The covered values with a margin.</summary>
    public (double Min, double Max) Range
    {
        get
        {
            if (Names is not null)
                return (-0.6, Names.Count - 0.4);
            var (low, high) = lowest <= highest ? (lowest, highest) : (1, 1);
            if (IsLog)
                return Math.Pow(high / low, 0.04) is var factor && high > 1.001 * low
                    ? (FromZero ? low : low / factor, high * factor)
                    : (low / 2, high * 2);
            low = FromZero ? 0 : low;
            var margin =
                high - low > 1e-9 * Math.Max(Math.Abs(high), 1e-12)
                    ? 0.05 * (high - low)
                    : Math.Max(0.05 * Math.Abs(high), 0.01);
            return (FromZero ? 0 : low - margin, high + margin);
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
        (lowest, highest) = (Math.Min(lowest, value), Math.Max(highest, value));
        return true;
    }

    /// <summary>The axis for a plot that is this many pixels long.</summary>
    public Axis ToAxis(AxisPosition position, double length)
    {
        var upright = position == AxisPosition.Left;
        List<double> ticks = Names is null ? Ticks(length, upright) : [.. Names.Select((_, place) => (double)place)];
        Axis axis = IsLog ? new LogAxisWithTicks(ticks) : new LinearAxisWithTicks(ticks);
        (axis.Position, axis.Title, (axis.Minimum, axis.Maximum)) = (position, title, Range);
        axis.LabelFormatter = Names is { } names ? place => names[(int)place] : Format;
        (axis.MajorTickSize, axis.TicklineColor, axis.AxisTitleDistance) = (4, Palette.Faint, upright ? 12 : 6);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (
            Names is null ? LineStyle.Solid : LineStyle.None,
            Palette.Wash
        );
        if (Names is not null && upright)
            (axis.StartPosition, axis.EndPosition) = (1, 0);
        return axis;
    }

    /// <summary>The densest round values whose labels keep apart. OxyPlot's own overlap in narrow panels, and go missing on short log axes.</summary>
    private List<double> Ticks(double length, bool upright)
    {
        var (min, max) = Range;
        var first = (int)Math.Floor(Math.Log10((max - min) / 12));
        var linear = Enumerable
            .Range(0, 9)
            .Select(place => RoundSteps[place % 3] * Math.Pow(10, first + place / 3))
            .Select(step =>
                Within(
                    Enumerable
                        .Range(0, (int)((max - min) / step) + 2)
                        .Select(count => (Math.Floor(min / step) + count) * step + 0.0)
                )
            );
        var candidates = IsLog && max > 5 * min ? LogTicks(min, max).Select(Within) : linear;
        return candidates.FirstOrDefault(
            ticks => ticks.Count <= MostTicks && ticks.Zip(ticks.Skip(1), KeepApart).All(apart => apart),
            []
        );

        List<double> Within(IEnumerable<double> ticks) => [.. ticks.Where(tick => tick >= min && tick <= max)];

        bool KeepApart(double left, double right) =>
            length * (IsLog ? Math.Log(right / left) / Math.Log(max / min) : (right - left) / (max - min))
            >= (upright ? 24 : 14 + SvgCanvas.TextWidth(Format(left) + Format(right)) / 2);
    }

    private static IEnumerable<IEnumerable<double>> LogTicks(double min, double max)
    {
        var powers = Enumerable.Range((int)Math.Floor(Math.Log10(min)), (int)(Math.Log10(max) - Math.Log10(min)) + 2);
        foreach (
            var steps in (double[][])
                [
                    [1, 1.5, 2, 3, 5, 7],
                    RoundSteps,
                    [1, 3],
                ]
        )
            yield return powers.SelectMany(power => steps.Select(step => step * Math.Pow(10, power)));
        foreach (var stride in (int[])[1, 2, 3, 5, 10, 20, 50, 100, 200])
            yield return powers.Where(power => power % stride == 0).Select(power => Math.Pow(10, power));
    }

    private sealed class LinearAxisWithTicks(List<double> ticks) : LinearAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues,
            out IList<double> majorTickValues,
            out IList<double> minorTickValues
        ) => (majorLabelValues, majorTickValues, minorTickValues) = (ticks, ticks, []);
    }

    private sealed class LogAxisWithTicks(List<double> ticks) : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues,
            out IList<double> majorTickValues,
            out IList<double> minorTickValues
        ) => (majorLabelValues, majorTickValues, minorTickValues) = (ticks, ticks, []);
    }
}
