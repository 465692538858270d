using System.Globalization;
using System.Text.RegularExpressions;

namespace BlackjackCluster.Policies.Words;

/// <summary>What one policy's entries mean: as the user says, or else as its legend says, or else as usual.</summary>
internal sealed partial class Vocabulary(IReadOnlyDictionary<string, ChartCode>? given)
{
    private readonly Dictionary<string, ChartCode> legend = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, ChartCode?> usual = [];

    /// <summary>The form in which entries are looked up, so that 1.0 is 1.</summary>
    public static string KeyOf(string typed) =>
        TypedText.Number(typed)?.ToString(CultureInfo.InvariantCulture) ?? typed;

    public ChartCode? Code(string typed)
    {
        if (Stated(typed) is { } stated)
            return stated;
        if (!usual.TryGetValue(typed, out var code))
            usual[typed] = code = MoveWords.Code(typed);
        return code;
    }

    public bool IsCode(string typed) => Code(typed) is not null;

    /// <summary>
    /// The meaning that the user or the file gives an entry. Letter case counts only where the user's differ in it.
    /// </summary>
    public ChartCode? Stated(string typed)
    {
        var key = KeyOf(typed);
        var inAnyCase = given?.FirstOrDefault(pair => pair.Key.Equals(key, StringComparison.OrdinalIgnoreCase)).Value;
        return given?.GetValueOrDefault(key) ?? inAnyCase ?? legend.GetValueOrDefault(key);
    }

    /// <summary>
    /// Learns from text such as <c>0 = stand, B = double, otherwise stand</c>. False if it defines nothing.
    /// </summary>
    public bool LearnFrom(string text, Place place, PolicyProblems problems)
    {
        var learned = false;
        foreach (Match definition in Definition().Matches(text))
            learned |= Learn(definition.Groups["entry"].Value, definition.Groups["meaning"].Value, place, problems);
        return learned;
    }

    public bool Learn(string entry, string meaning, Place place, PolicyProblems problems)
    {
        meaning = meaning.Trim(' ', ',', ';', '|', '.');
        var code = MoveWords.Code(meaning);
        var firstWord = TypedText.Words(meaning).FirstOrDefault("");
        if (firstWord.Length <= 2 || MoveWords.Move(firstWord) is not { } move)
            return false;
        if (given?.Keys.Contains(KeyOf(entry), StringComparer.OrdinalIgnoreCase) == true)
            return true;

        // A legend such as "Ds = double" is only a short form, so Ds keeps its usual, fuller meaning.
        var saysMore = TypedText.Words(meaning).Count(word => MoveWords.Move(word) is not null) > 1;
        var known = Code(entry);
        if (known?.Order is [var first, ..] && first == move && (code is null || !saysMore))
            return true;
        if (code is null || (legend.TryGetValue(KeyOf(entry), out var earlier) && !earlier.PlaysLike(code)))
        {
            var quoted = $"{PolicyProblems.Quote(entry)} as {PolicyProblems.Quote(meaning)}";
            problems.Add(place, $"the legend gives {quoted}, which is unclear. Say what it means with --actions.");
        }
        else
        {
            legend[KeyOf(entry)] = code;
        }

        return true;
    }

    [GeneratedRegex(@"(?<![\w/])(?<entry>[\w/]{1,3}) *=(?<meaning>.{1,200}?)(?=(?<![\w/])[\w/]+ *=|$)")]
    private static partial Regex Definition();
}
