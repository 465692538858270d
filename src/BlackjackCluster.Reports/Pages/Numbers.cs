using System.Globalization;

namespace BlackjackCluster.Reports;

/// <summary>Numbers as pages and figures show them, with a real minus sign.</summary>
internal static class Numbers
{
    public const string None = "–";

    public static string Fixed(double? value, int decimals) =>
        value is { } number && double.IsFinite(number)
            ? (Math.Round(number, decimals) + 0.0)
                .ToString($"N{decimals}", CultureInfo.InvariantCulture)
                .Replace('-', '−')
            : None;

    public static string Signed(double value, int decimals) => (value > 0 ? "+" : "") + Fixed(value, decimals);

    public static string Percent(double? share, int decimals = 1) =>
        share is null ? None : Fixed(100 * share, decimals) + "%";

    /// <summary>Three digits or so, such as 7.5M, 0.02 or 1e−5.</summary>
    public static string Short(double value) =>
        (
            Math.Abs(value) switch
            {
                0 => "0",
                >= 1e12 or < 0.000999 => $"{value:0.##e0}",
                >= 0.9999e9 => $"{value / 1e9:0.##}B",
                >= 0.9999e6 => $"{value / 1e6:0.##}M",
                >= 999.9 => $"{value / 1e3:0.##}k",
                _ => $"{value:G6}",
            }
        ).Replace('-', '−');
}
