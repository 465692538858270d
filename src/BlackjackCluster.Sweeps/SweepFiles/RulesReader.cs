using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>Reads one item of <c>rules</c>: a name, or a map of changes to the default rules.</summary>
internal static class RulesReader
{
    private const int LongestText = 400;

    public static Rules Read(Field item, FileErrors problems)
    {
        if (item.Value is not Mapping map)
        {
            const string Allowed = "a name such as vegas-h17, or a map such as {soft17: hit}";
            return Try(item, Rules.Parse, Allowed, problems) ?? Rules.Default;
        }

        var rules = Rules.Default;
        foreach (var (key, field) in problems.Keys(map, RulesText.AllKeys, "a rule set"))
        {
            var standard = RulesText.ValueOf(Rules.Default, key);
            rules = Try(field, text => RulesText.Change(rules, key, text), $"a value such as {standard}", problems)
                ?? rules;
        }

        return rules;
    }

    private static Rules? Try(Field field, Func<string, Rules> read, string allowed, FileErrors problems)
    {
        try
        {
            if (field.Text is { Length: <= LongestText } text && !problems.IsFull)
                return read(text);
            problems.Refuse(field, allowed);
        }
        catch (BadInputException error)
        {
            problems.Add(field, error.Message.ReplaceLineEndings(" "));
        }

        return null;
    }
}
