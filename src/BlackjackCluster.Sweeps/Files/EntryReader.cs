using BlackjackCluster.Game;
using BlackjackCluster.Learning;

namespace BlackjackCluster.Sweeps;

/// <summary>Reads one item of <c>optimizers</c>.</summary>
internal static class EntryReader
{
    private const string MethodKey = "method",
        HandsKey = "hands";

    private static string[] MethodNames => [.. Methods.All.Select(method => method.Name)];

    /// <summary>Null if it is too wrong to check its budget.</summary>
    public static Entry? Read(Field item, Problems problems)
    {
        // A bare name is that method with its defaults.
        var map =
            item.Value as Mapping
            ?? new Mapping(item.Value.Line, [new Field(new Scalar(item.Value.Line, MethodKey), item.Value)]);
        if (MethodOf(map, problems) is not { } method)
            return null;
        var problemsBefore = problems.Count;
        var keys = problems.Keys(
            map,
            [MethodKey, HandsKey, .. method.Parameters.Select(parameter => parameter.Name)],
            method.Name
        );
        RefuseCapitalA(keys, problems);
        var hands = keys.TryGetValue(HandsKey, out var budget)
            ? problems.Whole(budget, 1, SweepLimits.Hands)
            : method.DefaultHands;

        var reader = new AxisReader(problems);
        List<Axis> axes = [];
        var sizesKnown = true;
        foreach (var parameter in method.Parameters)
        {
            var standard = new GridAxis(parameter, [parameter.Default]);
            var axis = keys.TryGetValue(parameter.Name, out var field) ? reader.Read(parameter, field) : standard;
            sizesKnown &= axis is not null || parameter.Kind == ParameterKind.Real || parameter.OnlyCutsWork;
            axes.Add(axis ?? standard);
        }

        var samples = reader.Samples();
        return hands is not null && sizesKnown
            ? new Entry(map.Line, method, hands.Value, budget, axes, samples, problems.Count == problemsBefore)
            : null;
    }

    private static Method? MethodOf(Mapping map, Problems problems)
    {
        var field = map.Fields.FirstOrDefault(field => field.Folded == MethodKey);
        if (field is null)
            problems.Add(
                map.Line,
                $"{map.Typed}: this entry has no 'method'. Add one of: {string.Join(", ", MethodNames)}."
            );
        else if (field.Text is null)
            problems.Refuse(field, $"one of {string.Join(", ", MethodNames)}, with an entry for each method");
        else if (Methods.Find(field.Text) is { } method)
            return method;
        else
            problems.Add(field, $"there is no such method. {Spelling.Suggest(field.Text, MethodNames)}");
        return null;
    }

    /// <summary>SPSA's literature has both a and A. Among lower-case keys, an A is not just another letter case.</summary>
    private static void RefuseCapitalA(Dictionary<string, Field> keys, Problems problems)
    {
        if (keys.TryGetValue("a", out var field) && field.Key.Text == "A" && keys[MethodKey].Key.Text == MethodKey)
            problems.Add(
                field,
                "this could be the step size or the paper's A. Write 'a' for the first and 'stability' for the second."
            );
    }
}
