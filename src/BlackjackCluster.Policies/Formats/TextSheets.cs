using BlackjackCluster.Game;
using nietras.SeparatedValues;

namespace BlackjackCluster.Policies.Formats;

/// <summary>Cuts text into rows of fields.</summary>
internal static class TextSheets
{
    private const string Separators = ",;\t|";

    /// <summary>The text as each separator in it would cut it, and last as white space does.</summary>
    public static IEnumerable<Sheet> Of(string text, string source)
    {
        CheckLines(text, source);
        foreach (var separator in Separators.Where(text.Contains))
            yield return Sheet.Of(source, separator, Separated(text, separator));
        yield return Sheet.Of(source, Sheet.Spaces, Typed(text));
    }

    private static void CheckLines(string text, string source)
    {
        var number = 0;
        foreach (var line in text.AsSpan().TrimEnd().EnumerateLines())
        {
            if (++number > PolicyLimits.Rows || line.Length > PolicyLimits.LongestLine)
            {
                throw new BadInputException(
                    $"{source}, row {number}: a policy file has at most {PolicyLimits.Rows:N0} lines "
                        + $"of {PolicyLimits.LongestLine:N0} characters. {PolicyLimits.Advice}"
                );
            }
        }
    }

    private static IEnumerable<string[]> Typed(string text)
    {
        using var lines = new StringReader(text.TrimEnd());
        while (lines.ReadLine() is { } line)
            yield return line.Replace('|', ' ').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
    }

    private static IEnumerable<string[]> Separated(string text, char separator)
    {
        using var reader = Sep.New(separator)
            .Reader(options => options with { HasHeader = false, DisableColCountCheck = true, Unescape = true })
            .FromText(text.TrimEnd());
        while (reader.MoveNext())
            yield return Fields(reader.Current);
    }

    private static string[] Fields(SepReader.Row row)
    {
        var fields = new string[row.ColCount];
        for (var column = 0; column < fields.Length; column++)
            fields[column] = row[column].ToString();
        return fields;
    }
}
