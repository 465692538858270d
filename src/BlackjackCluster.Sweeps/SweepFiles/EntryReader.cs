using BlackjackCluster.Game.Text;
using BlackjackCluster.Learning;
using BlackjackCluster.Learning.Parameters;
using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Searching;
using BlackjackCluster.Sweeps.Shipping;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>Reads one item of <c>optimizers</c>.</summary>
internal static class EntryReader
{
    public const string LabelKey = "label";

    private const string MethodKey = "method";

    /// <summary>Null if it is too wrong to check its budget.</summary>
    public static Entry? Read(Field item, Problem problem, FileErrors errors, SweepFolder? folder)
    {
        // A bare name is that method with its defaults.
        var line = item.Value.Line;
        var map = item.Value as Mapping ?? new Mapping(line, [new Field(new Scalar(line, MethodKey), item.Value)]);
        string[] builtIn = [.. problem.Methods.Select(method => method.Name)];
        var hasCommand = map.Fields.Any(field => field.Folded == CommandEntryReader.CommandKey);
        var allowed =
            hasCommand || builtIn.Length == 0 ? "a name for your learner" : $"one of {string.Join(", ", builtIn)}";
        if (map.Fields.FirstOrDefault(field => field.Folded == MethodKey) is not { } name)
        {
            errors.Add(line, $"{map.Typed}: this entry has no 'method'. Add {allowed}.");
            return null;
        }

        if (name.Text is null)
        {
            errors.Refuse(name, $"{allowed}, with an entry for each method");
            return null;
        }

        var method = problem.Methods.FirstOrDefault(method => method.Name == Spelling.Fold(name.Text));
        if (NameProblem(name.Text, builtIn, hasCommand) is { } cause)
        {
            errors.Add(name, cause);
            return null;
        }

        var entry = method is null
            ? new CommandEntryReader(errors, folder).Read(map, name.Text, problem.Unit)
            : ReadBuiltIn(map, method, problem.Unit, errors);
        var label = Label(map.Fields.FirstOrDefault(field => field.Folded == LabelKey), errors);
        return entry is null ? null : entry with { Label = label };
    }

    private static string? Label(Field? field, FileErrors errors)
    {
        if (field is null)
            return null;
        var text = field.Value is Scalar { IsNull: false } scalar ? scalar.Exact.Trim() : "";
        var isPlain = !text.Any(letter => char.IsControl(letter) || DirectionMarks.Contains(letter));
        if (isPlain && text.Length is > 0 and <= SweepLimits.NameLength)
            return text;
        errors.Add(field, $"a label is one line of 1 to {SweepLimits.NameLength} characters, such as 'Q by totals'.");
        return null;
    }

    private static string? NameProblem(string name, string[] builtIn, bool hasCommand) =>
        (builtIn.Contains(Spelling.Fold(name)), hasCommand) switch
        {
            (true, true) => "this is a built-in method, which takes no command. Give your learner another name.",
            (false, true) => SweepName.Problem(name),
            (false, false) when builtIn.Length == 0 =>
                "no built-in method works without a game. Give this entry a 'command'.",
            (false, false) =>
                $"there is no such method. {Spelling.Suggest(name, builtIn)} A learner of your own needs a "
                    + "'command'.",
            _ => null,
        };

    private static Entry? ReadBuiltIn(Mapping map, Method method, string unit, FileErrors errors)
    {
        var errorsBefore = errors.Count;
        string[] known = [MethodKey, LabelKey, unit, .. method.Parameters.Select(parameter => parameter.Name)];
        var keys = errors.Keys(map, known, method.Name);
        RefuseCapitalA(keys, errors);
        var hands = keys.TryGetValue(unit, out var budget)
            ? errors.Whole(budget, 1, SweepLimits.Hands)
            : method.DefaultHands;

        var reader = new AxisReader(errors);
        List<Axis> axes = [];
        var sizesKnown = true;
        foreach (var parameter in method.Parameters)
        {
            var standard = new GridAxis(parameter.Name, [parameter.ValueOf(parameter.Default)]);
            var axis = keys.TryGetValue(parameter.Name, out var field) ? reader.Read(parameter, field) : standard;
            sizesKnown &= axis is not null || parameter.Kind == ParameterKind.Real || parameter.OnlyCutsWork;
            axes.Add(axis ?? standard);
        }

        var samples = reader.Samples();
        return hands is not null && sizesKnown
            ? new Entry(map.Line, method, hands.Value, budget, axes, samples, errors.Count == errorsBefore)
            : null;
    }

    /// <summary>SPSA's literature has both a and A. Among lower-case keys, an A is more than another case.</summary>
    private static void RefuseCapitalA(Dictionary<string, Field> keys, FileErrors errors)
    {
        const string Fix = "Write 'a' for the first and 'stability' for the second.";
        if (keys.TryGetValue("a", out var field) && field.Key.Text == "A" && keys[MethodKey].Key.Text == MethodKey)
            errors.Add(field, $"this could be the step size or the paper's A. {Fix}");
    }
}
