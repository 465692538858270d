using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Learning.Parameters;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>
/// Reads a value of a command's <c>params</c>. No parameter says what type it has, so its spelling does, and a
/// spelling that YAML's versions read differently is refused.
/// </summary>
internal static partial class JsonValueReader
{
    /// <summary>Up to here a double holds every whole number.</summary>
    private const double LargestExactWhole = 1L << 53;

    private const int LongestNumber = 400;
    private const int LongestKey = 128;
    private const string OrQuote = "or put it in quotes to make it text.";

    /// <summary>Null if it is wrong.</summary>
    public static ParameterValue? Read(Field field, FileErrors errors) => Read(field, errors, depth: 0);

    private static ParameterValue? Read(Field field, FileErrors errors, int depth)
    {
        if (field.Value is Scalar scalar)
            return Single(field, scalar, errors);
        if (depth == SweepLimits.ValueNesting)
            return Refuse(field, $"a value is nested deeper than the limit of {depth}. Flatten it.", errors);

        var errorsBefore = errors.Count;
        var json = field.Value is Mapping map
            ? $"{{{string.Join(", ", Members(map, errors, depth))}}}"
            : $"[{string.Join(", ", Items(field, errors, depth))}]";
        return errors.Count == errorsBefore ? ParameterValue.OfJson(json) : null;
    }

    private static IEnumerable<string?> Items(Field field, FileErrors errors, int depth)
    {
        var items = ((Sequence)field.Value).Items;
        return errors.CommasSeparate(field, fractions: true, isRange: true)
            ? items.Select(item => Read(field with { Value = item }, errors, depth + 1)?.Json)
            : [];
    }

    private static IEnumerable<string> Members(Mapping map, FileErrors errors, int depth)
    {
        HashSet<string> keys = [];
        foreach (var member in map.Fields)
        {
            var key = member.Key.Exact;
            if (!keys.Add(key))
                errors.Add(member, "duplicate key. Keep one.");
            else if (key.Length > LongestKey)
                errors.Add(member, $"this key is longer than the limit of {LongestKey} letters. Shorten it.");
            else if (member.LacksSpaceAfterColon)
                errors.Add(member, "this key has no value. Put a space after the colon.");
            yield return $"{ParameterValue.Quote(key)}: {Read(member, errors, depth + 1)?.Json}";
        }
    }

    private static ParameterValue? Single(Field field, Scalar scalar, FileErrors errors)
    {
        if (scalar.Quoted)
            return ParameterValue.OfText(scalar.Exact);
        if (scalar.IsNull)
            return ParameterValue.OfJson("null");

        var text = scalar.Text;
        var lower = text.ToLowerInvariant();
        if (lower is "true" or "false")
            return ParameterValue.OfFlag(lower == "true");
        if (lower is "yes" or "no" or "on" or "off")
            return Refuse(field, $"this could be a flag or text. Write true or false, {OrQuote}", errors);
        if (lower.TrimStart('+', '-') is ".inf" or ".nan")
            return Refuse(field, $"JSON has no such number. Use a finite one, {OrQuote}", errors);
        if (OtherBase().IsMatch(text))
            return Refuse(field, $"this could be read in several bases. Write it in plain decimal, {OrQuote}", errors);
        if (Commas.InNumber(text) && Numeral().IsMatch(text.Replace(",", "")))
            return Refuse(field, $"a number cannot hold a comma. {Commas.Fix}", errors);
        if (!Numeral().IsMatch(text))
            return ParameterValue.OfText(text);
        return Number(text) ?? Refuse(field, $"this number is out of range. Change it, {OrQuote}", errors);
    }

    /// <summary><c>64</c> and <c>1e5</c> are whole. <c>64.0</c> and <c>1e-3</c> are not.</summary>
    private static ParameterValue? Number(string text)
    {
        if (text.Length > LongestNumber || TypedNumber.Real(text) is not { } number)
            return null;
        if (!text.AsSpan().ContainsAny(".eE"))
            return ParameterValue.OfWhole(BigInteger.Parse(text.Replace("_", ""), CultureInfo.InvariantCulture));
        var isWhole = !text.Contains('.') && double.IsInteger(number) && Math.Abs(number) <= LargestExactWhole;
        return isWhole ? ParameterValue.OfWhole((long)number) : ParameterValue.OfNumber(number);
    }

    private static ParameterValue? Refuse(Field field, string cause, FileErrors errors)
    {
        errors.Add(field, cause);
        return null;
    }

    [GeneratedRegex(@"\A[-+]?([0-9]+(_[0-9]+)*(\.([0-9]+(_[0-9]+)*)?)?|\.[0-9]+)([eE][-+]?[0-9]+)?\z")]
    private static partial Regex Numeral();

    [GeneratedRegex(@"\A[-+]?0([0-9]+|x[0-9a-fA-F]+|o[0-7]+|b[01]+)\z")]
    private static partial Regex OtherBase();
}
