using BlackjackCluster.Game;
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

        List<(string Key, string Value)> changes = [];
        foreach (var (key, field) in errors.Keys(map, [.. RulesText.AllKeys, .. ShoeRulesText.Keys], "a rule set"))
        {
            if (Try(field, text => Checked(key, text), $"a value such as {ExampleOf(key)}", errors) is { } value)
                changes.Add((key, value));
        }

        try
        {
            var (table, shoe) = ShoeRulesText.FromChanges(changes);
            return ProblemKinds.Of(new GameRules(table, shoe));
        }
        catch (BadInputException error)
        {
            errors.Add(item, error.Message);
            return InfiniteShoe.Default;
        }
    }

    /// <summary>
    /// Tries one change by itself, on a shoe that takes every key, so that an error names its own line.
    /// </summary>
    private static string Checked(string key, string value)
    {
        ShoeRulesText.FromChanges([("decks", "6"), (key, value)]);
        return value;
    }

    private static string ExampleOf(string key) =>
        RulesText.AllKeys.Contains(key)
            ? RulesText.ValueOf(Rules.Default, key)
            : ShoeRulesText
                .Settings(ShoeRules.Of(Rules.Default, 6) with { ExamShoes = 64 })
                .First(rule => rule.Key == key)
                .Value;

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
