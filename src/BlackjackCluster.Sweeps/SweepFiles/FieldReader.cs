using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>Reads keys, lists and numbers. What is wrong is noted and left out, and reading goes on.</summary>
internal static class FieldReader
{
    /// <summary>A map's fields, by the known key that each spells. <paramref name="otherwise"/> is advice.</summary>
    public static Dictionary<string, Field> Keys(
        this FileErrors errors,
        Mapping map,
        IReadOnlyList<string> known,
        string owner,
        string otherwise = ""
    )
    {
        var spelled = known.ToDictionary(Field.Fold);
        Dictionary<string, Field> fields = [];
        foreach (var field in map.Fields)
        {
            if (!spelled.TryGetValue(field.Folded, out var key))
            {
                var fix = errors.IsFull ? "" : $"{Suggest(field.Key.Text, known)} {otherwise}".TrimEnd();
                errors.Add(field.Key.Line, $"{field}: {owner} has no key '{field.Key.Typed}'. {fix}");
            }
            else if (!fields.TryAdd(key, field))
            {
                var cause = $"duplicate key; '{key}' is already set on line {fields[key].Key.Line}.";
                errors.Add(field.Key.Line, $"{field}: {cause} Keep one.");
            }
        }

        return fields;
    }

    /// <summary>The items of a list, or the single value.</summary>
    public static IEnumerable<Field> Items(this FileErrors errors, Field field)
    {
        if (field.Value is Sequence { Items.Count: 0 })
            errors.Add(field, "the list is empty. Give at least one value.");
        return field.Value is Sequence list ? list.Items.Select(item => field with { Value = item }) : [field];
    }

    /// <summary>Whether a list of numbers is free of decimal commas and thousands separators.</summary>
    public static bool CommasSeparate(this FileErrors errors, Field field, bool fractions, bool isRange = false)
    {
        // A quoted key means JSON, whose writers leave out spaces and never write a decimal comma.
        var mayBeSingle = !isRange && !field.Key.Quoted;
        if (field.Value is not Sequence list || Commas.FirstCut(list.Items, fractions, mayBeSingle) is not { } cut)
            return true;
        var number = field with { Value = cut };
        errors.Add(number, $"this comma may be part of a number or lie between two. {Commas.Fix}");
        return false;
    }

    public static long? Whole(this FileErrors errors, Field field, long least, long most)
    {
        if (field.Text is { } text && TypedNumber.Within(text, least, most) is { } value)
            return value;
        errors.Refuse(field, $"a whole number from {least} to {most}");
        return null;
    }

    /// <summary>Notes why a value is not one of those <paramref name="allowed"/>.</summary>
    public static void Refuse(this FileErrors errors, Field field, string allowed) =>
        errors.Add(field, WhyRefused(field, allowed));

    private static string WhyRefused(Field field, string allowed) =>
        field.Value switch
        {
            Sequence => $"this takes one value, not a list. Use {allowed}.",
            Mapping => $"this takes one value, not a map. Use {allowed}.",
            _ when field.Text is not { Length: > 0 } => $"the value is missing. Use {allowed}.",
            _ when Commas.InNumber(field.Text) => $"a number cannot hold a comma. {Commas.Fix}",
            _ when TypedNumber.Real(field.Text) is null => $"this value is not allowed. Use {allowed}.",
            _ => $"this value is out of range. Use {allowed}.",
        };

    private static string Suggest(string typed, IReadOnlyList<string> known) =>
        typed.Contains(':') ? "Put a space after the colon." : Spelling.Suggest(typed, known);
}
