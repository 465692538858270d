using OxyPlot.Axes;

namespace BlackjackCluster.Reports.Drawing;

/// <summary>
/// Where an axis is labelled. OxyPlot's own ticks overlap in narrow panels, and go missing on short log axes.
/// </summary>
internal sealed class Ticks(double min, double max, bool isLog, Func<double, string> format)
{
    private const int Most = 9;

    private static readonly double[] RoundSteps = [1, 2, 5];
    private static readonly double[][] StepsInADecade =
    [
        [1, 1.5, 2, 3, 5, 7],
        RoundSteps,
        [1, 3],
    ];
    private static readonly int[] DecadesApart = [1, 2, 3, 5, 10, 20, 50, 100, 200];

    /// <summary>The densest round values whose labels keep apart, on an axis that is this many pixels long.</summary>
    public List<double> Choose(double length, bool upright)
    {
        foreach (var candidate in isLog && max > 5 * min ? LogCandidates() : LinearCandidates())
        {
            List<double> ticks = [.. candidate.Where(tick => tick >= min && tick <= max)];
            if (ticks.Count <= Most && ticks.Zip(ticks.Skip(1), KeepApart).All(apart => apart))
                return ticks;
        }

        return [];

        bool KeepApart(double left, double right)
        {
            var share = isLog ? Math.Log(right / left) / Math.Log(max / min) : (right - left) / (max - min);
            var needed = upright ? 24 : 14 + SvgCanvas.TextWidth(format(left) + format(right)) / 2;
            return length * share >= needed;
        }
    }

    private IEnumerable<IEnumerable<double>> LinearCandidates()
    {
        var finestPower = (int)Math.Floor(Math.Log10((max - min) / 12));
        var steps = Enumerable
            .Range(finestPower, 3)
            .SelectMany(power => RoundSteps.Select(step => step * Math.Pow(10, power)));
        foreach (var step in steps)
        {
            var first = Math.Floor(min / step);

            // Adding zero turns a negative zero into a plain one.
            yield return Enumerable
                .Range(0, (int)((max - min) / step) + 2)
                .Select(count => (first + count) * step + 0.0);
        }
    }

    private IEnumerable<IEnumerable<double>> LogCandidates()
    {
        var powers = Enumerable.Range((int)Math.Floor(Math.Log10(min)), (int)(Math.Log10(max) - Math.Log10(min)) + 2);
        foreach (var steps in StepsInADecade)
            yield return powers.SelectMany(power => steps.Select(step => step * Math.Pow(10, power)));
        foreach (var stride in DecadesApart)
            yield return powers.Where(power => power % stride == 0).Select(power => Math.Pow(10, power));
    }

    internal sealed class PlainAxis(List<double> ticks) : LinearAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues,
            out IList<double> majorTickValues,
            out IList<double> minorTickValues
        )
        {
            majorLabelValues = ticks;
            majorTickValues = ticks;
            minorTickValues = [];
        }
    }

    internal sealed class LogAxis(List<double> ticks) : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues,
            out IList<double> majorTickValues,
            out IList<double> minorTickValues
        )
        {
            majorLabelValues = ticks;
            majorTickValues = ticks;
            minorTickValues = [];
        }
    }
}
