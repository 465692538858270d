using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Sweeps.Problems;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>Reads one item of <c>rules</c>: a name, or a map of changes to the default rules.</summary>
internal static class RulesReader
{
    private const int LongestText = 400;

    public static Problem Read(Field item, FileErrors errors)
    {
        if (item.Value is not Mapping map)
        {
            const string Allowed = "a name such as vegas-h17, or a map such as {soft17: hit}";
            return Try(item, ProblemKinds.Parse, Allowed, errors) ?? InfiniteShoe.Default;
        }

        var rules = Rules.Default;
        foreach (var (key, field) in errors.Keys(map, RulesText.AllKeys, "a rule set"))
        {
            var standard = RulesText.ValueOf(Rules.Default, key);
            rules = Try(field, text => RulesText.Change(rules, key, text), $"a value such as {standard}", errors)
                ?? rules;
        }

        return new InfiniteShoe(rules);
    }

    private static T? Try<T>(Field field, Func<string, T> read, string allowed, FileErrors errors)
        where T : class
    {
        try
        {
            if (field.Text is { Length: <= LongestText } text && !errors.IsFull)
                return read(text);
            errors.Refuse(field, allowed);
        }
        catch (BadInputException error)
        {
            errors.Add(field, error.Message.ReplaceLineEndings(" "));
        }

        return null;
    }
}
