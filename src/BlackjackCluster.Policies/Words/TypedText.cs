using System.Globalization;
using System.Text.RegularExpressions;

namespace BlackjackCluster.Policies.Words;

/// <summary>Words and numbers, however they are joined and spelled.</summary>
internal static partial class TypedText
{
    /// <summary>Longer text is prose, and is never matched against labels.</summary>
    public const int LongestLabel = 80;

    /// <summary>The lower-case words and numbers of <c>playerSum</c>, <c>player_sum</c> or <c>Q(hit)</c>.</summary>
    public static List<string> Words(string text) =>
        [.. Word().Matches(text).Select(word => word.Value.ToLowerInvariant())];

    /// <summary>A finite number. No field here has thousands, so a comma can only be a decimal mark.</summary>
    public static double? Number(string typed)
    {
        var digits = typed.Replace(',', '.').Replace('−', '-').TrimEnd('%');
        if (
            !double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            || !double.IsFinite(value)
        )
            return null;
        return typed.EndsWith('%') ? value / 100 : value;
    }

    /// <summary>An action's value: a finite number, or the minus infinity that masks an action.</summary>
    public static double? Value(string typed) =>
        typed.ToLowerInvariant() is "-inf" or "-.inf" or "-infinity" ? double.NegativeInfinity : Number(typed);

    /// <summary>Such as <c>16</c> or <c>16.0</c>, from 0 to 99.</summary>
    public static int? SmallInteger(string typed)
    {
        var number = Number(typed) ?? -1;
        return number is >= 0 and < 100 && double.IsInteger(number) ? (int)number : null;
    }

    public static bool? Flag(string typed) =>
        typed.Trim().ToLowerInvariant() switch
        {
            "true" or "yes" or "y" or "t" or "on" => true,
            "false" or "no" or "n" or "f" or "off" => false,
            _ => SmallInteger(typed) switch
            {
                1 => true,
                0 => false,
                _ => null,
            },
        };

    /// <summary>Whether a field holds what programs write for no value.</summary>
    public static bool IsBlank(string typed) =>
        typed.ToLowerInvariant()
            is ""
                or "-"
                or "–"
                or "—"
                or "--"
                or "."
                or "·"
                or "~"
                or "nan"
                or ".nan"
                or "na"
                or "n/a"
                or "null"
                or "none";

    /// <summary>
    /// The items of a list that was printed into one field, such as <c>[-0.2  0.3]</c>. Null for other text.
    /// </summary>
    public static string[]? Items(string typed)
    {
        var list = PrintedList().Match(WithoutNumPyTypes(typed));
        return list.Success
            ? list.Groups[1].Value.Split([',', ' ', ';', '\n'], StringSplitOptions.RemoveEmptyEntries)
            : null;
    }

    /// <summary>NumPy prints 4 as <c>np.int64(4)</c>, and true as <c>np.True_</c>.</summary>
    public static string WithoutNumPyTypes(string typed) => NumPyScalar().Replace(typed, "${value}");

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{L}+|[0-9]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"^(?:array\(|tensor\()?[\[(]([^\[\]()]*)[\])](?:(?:, *dtype=[\w.]+)?\))?$")]
    private static partial Regex PrintedList();

    [GeneratedRegex(@"np\.(?:(?<value>True|False)_|\w{1,10}\((?<value>[^()]{1,40})\))")]
    private static partial Regex NumPyScalar();
}
