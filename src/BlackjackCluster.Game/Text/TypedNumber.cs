using System.Globalization;
using System.Text.RegularExpressions;

namespace BlackjackCluster.Game.Text;

/// <summary>
/// Numbers as people type them, under any locale: 0.003, 3e-3, 1_000_000, 4.8M. A comma is never guessed at.
/// </summary>
internal static partial class TypedNumber
{
    public static double? Real(string text) =>
        Scientific(text) is { } plain
        && double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
        && (value != 0 || !HasNonzeroDigit(plain))
            ? value
            : null;

    public static long? Whole(string text) =>
        Scientific(text) is { } plain
        && decimal.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && decimal.IsInteger(value)
        && Math.Abs(value) <= long.MaxValue
        && (value != 0 || Real(text) == 0)
            ? (long)value
            : null;

    /// <summary>Null unless it is whole and within the bounds, both included.</summary>
    public static long? Within(string text, long least, long most) =>
        Whole(text) is { } value && value >= least && value <= most ? value : null;

    /// <summary>Null unless it is plain digits, with no sign, point or suffix.</summary>
    public static int? Digits(string text) =>
        int.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var value) ? value : null;

    // A number too small for a double parses as 0, which is not what was typed.
    private static bool HasNonzeroDigit(string plain) => plain.Split('e', 'E')[0].AsSpan().ContainsAnyInRange('1', '9');

    private static string? Scientific(string text)
    {
        if (text.Length > 400 || Form().Match(text.Trim()) is not { Success: true } match)
            return null;
        return match.Groups["number"].Value.Replace("_", "")
            + match.Groups["suffix"].Value.ToUpperInvariant() switch
            {
                "K" => "e3",
                "M" => "e6",
                "B" or "G" => "e9",
                _ => match.Groups["exponent"].Value,
            };
    }

    [GeneratedRegex(
        @"^(?<number>[-+]?([0-9]+(_[0-9]+)*(\.([0-9]+(_[0-9]+)*)?)?|\.[0-9]+))"
            + "((?<exponent>[eE][-+]?[0-9]+)| ?(?<suffix>[kKmMbBgG]))?$"
    )]
    private static partial Regex Form();
}
