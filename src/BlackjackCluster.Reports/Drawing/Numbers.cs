using System.Globalization;

namespace BlackjackCluster.Reports.Drawing;

/// <summary>Numbers as pages and figures show them, with a real minus sign.</summary>
internal static class Numbers
{
    public const string None = "–";

    public static string Fixed(double? value, int decimals)
    {
        if (value is not { } number || !double.IsFinite(number))
            return None;

        // Adding zero turns a negative zero into a plain one.
        var rounded = Math.Round(number, decimals) + 0.0;
        return rounded.ToString($"N{decimals}", CultureInfo.InvariantCulture).Replace('-', '−');
    }

    public static string Signed(double value, int decimals) => (value > 0 ? "+" : "") + Fixed(value, decimals);

    public static string Percent(double? share, int decimals = 1) =>
        share is null ? None : Fixed(100 * share, decimals) + "%";

    /// <summary>Five significant digits, for numbers whose size is not known beforehand.</summary>
    public static string Significant(double value) => Significant(value, 5);

    /// <summary>Such as 0.0123, 6.2e−5 or 12,345. No digit before the point is dropped below a billion.</summary>
    public static string Significant(double value, int digits)
    {
        var isWhole = Math.Abs(value) >= Math.Pow(10, digits) - 1 && Math.Abs(value) < 1e9;
        var parts = value.ToString(isWhole ? "N0" : $"G{digits}", CultureInfo.InvariantCulture).Split('E');
        var text = parts is [var first, var power]
            ? $"{first}e{int.Parse(power, CultureInfo.InvariantCulture)}"
            : parts[0];
        return text.Replace('-', '−');
    }

    /// <summary>Three digits or so, such as 7.5M, 0.02 or 1e−5.</summary>
    public static string Short(double value)
    {
        var text = Math.Abs(value) switch
        {
            0 => "0",
            >= 1e12 or < 0.000999 => $"{value:0.##e0}",
            >= 0.9999e9 => $"{value / 1e9:0.##}B",
            >= 0.9999e6 => $"{value / 1e6:0.##}M",
            >= 999.9 => $"{value / 1e3:0.##}k",
            _ => $"{value:G6}",
        };
        return text.Replace('-', '−');
    }
}
