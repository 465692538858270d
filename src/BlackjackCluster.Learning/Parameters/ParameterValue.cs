using System.Globalization;
using System.Numerics;
using System.Text;

namespace BlackjackCluster.Learning.Parameters;

internal enum ValueKind
{
    Number,
    Whole,
    Flag,
    Text,

    /// <summary>Null, a list or a map.</summary>
    Json,
}

/// <summary>The value of one parameter, with its type. The number 1, the whole number 1 and true all differ.</summary>
internal sealed record ParameterValue
{
    private ParameterValue(ValueKind kind, string text, double number = double.NaN)
    {
        Kind = kind;
        Text = text;
        Number = number;
    }

    public ValueKind Kind { get; }

    /// <summary>The value without quotes. Numbers round-trip.</summary>
    public string Text { get; }

    /// <summary>0 or 1 for a flag, and NaN for text and JSON.</summary>
    public double Number { get; }

    public bool IsNumeric => Kind is ValueKind.Number or ValueKind.Whole;

    /// <summary>The value as JSON, which is also YAML. Only a whole number lacks a decimal point.</summary>
    public string Json =>
        Kind switch
        {
            ValueKind.Text => Quote(Text),
            ValueKind.Number when Text.Contains('.') => Text,
            ValueKind.Number => Text.Contains('E') ? Text.Replace("E", ".0E") : $"{Text}.0",
            _ => Text,
        };

    /// <summary>The value on one line, for people. Text has quotes unless it is a plain word.</summary>
    public string Shown => DirectionMarks.Escaped(Kind == ValueKind.Text && !IsPlainWord(Text) ? Json : Text);

    public static ParameterValue OfNumber(double number) =>
        new(ValueKind.Number, number.ToString("R", CultureInfo.InvariantCulture), number);

    public static ParameterValue OfWhole(BigInteger whole) =>
        new(ValueKind.Whole, whole.ToString(CultureInfo.InvariantCulture), (double)whole);

    public static ParameterValue OfFlag(bool isOn) => new(ValueKind.Flag, isOn ? "true" : "false", isOn ? 1 : 0);

    public static ParameterValue OfText(string text) => new(ValueKind.Text, text);

    public static ParameterValue OfJson(string json) => new(ValueKind.Json, json);

    /// <summary>Text as a JSON string. Config ids hash it, so no library's choice of escapes may decide it.</summary>
    public static string Quote(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (var letter in text)
        {
            if (letter is '"' or '\\')
                quoted.Append('\\').Append(letter);
            else if (char.IsControl(letter) || letter is '\u2028' or '\u2029' or '\uFEFF' or >= '\uFFFE')
                quoted.Append(CultureInfo.InvariantCulture, $"\\u{(int)letter:x4}");
            else
                quoted.Append(letter);
        }

        return quoted.Append('"').ToString();
    }

    private static bool IsPlainWord(string text) =>
        text is not ("" or "true" or "false" or "null")
        && char.IsLetter(text[0])
        && text.All(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_' or '.' or '/');
}
