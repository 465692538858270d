namespace BlackjackCluster.Sweeps;

/// <summary>Shortens texts to a number of letters.</summary>
internal static class ShortLabels
{
    /// <summary>How much is shown before the first letter in which texts differ.</summary>
    private const int Context = 4;

    public static string Fit(string text, int letters) => text.Length <= letters ? text : $"{Head(text, letters - 1)}…";

    /// <summary>Texts that differ stay different. Those with a long start in common lose its middle.</summary>
    public static string[] Apart(IEnumerable<string> texts, int letters)
    {
        string[] all = [.. texts];
        Dictionary<string, string> shortened = [];
        HashSet<string> taken = [];
        foreach (var alike in all.Distinct().GroupBy(text => Fit(text, letters)))
        {
            var common = alike.Min(text => text.AsSpan().CommonPrefixLength(alike.First()));
            foreach (var text in alike)
            {
                var cut = alike.Count() == 1 ? alike.Key : Fit(WithoutMiddle(text, common, letters), letters);
                var label = cut;
                for (var number = 2; !taken.Add(label); number++)
                    label = $"{Fit(cut, letters - $" #{number}".Length)} #{number}";
                shortened[text] = label;
            }
        }

        return Array.ConvertAll(all, text => shortened[text]);
    }

    private static string WithoutMiddle(string text, int common, int letters)
    {
        var head = Head(text, letters / 3);
        var start = Math.Min(common - Context, text.Length - (letters - head.Length - 1));
        if (start <= head.Length)
            return text;
        return $"{head}…{text[(char.IsLowSurrogate(text[start]) ? start + 1 : start)..]}";
    }

    /// <summary>Half of a surrogate pair could not be written to a file.</summary>
    private static string Head(string text, int letters) =>
        text[..(char.IsLowSurrogate(text[letters]) ? letters - 1 : letters)];
}
