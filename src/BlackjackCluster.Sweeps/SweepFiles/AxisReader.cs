using BlackjackCluster.Game.Text;
using BlackjackCluster.Learning.Parameters;
using BlackjackCluster.Sweeps.Searching;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>Reads the parameters of one entry: a value, a list or a random axis each. A wrong one gives null.</summary>
internal sealed class AxisReader(FileErrors errors)
{
    private const string SamplesKey = "samples";
    private const string Example = "{log-uniform: [0.1, 4], samples: 8}";
    private const string MapInList = "For a map as the value, write [{...}].";

    // The bounds of a command's ranges keep every whole number exact, and every width finite.
    private const long LargestWholeBound = 1_000_000_000_000_000;
    private const double LargestBound = 1e300;

    private static readonly string[] Distributions = [.. RangeAxis.Distributions, ChoiceAxis.Distribution];
    private static readonly string[] RandomKeys = [.. Distributions, SamplesKey];

    private Field? firstRandom;
    private bool samplesTyped;
    private (long Count, int Line)? samples;

    /// <summary>Reads a built-in method's parameter.</summary>
    public Axis? Read(Parameter parameter, Field field)
    {
        if (parameter.OnlyCutsWork)
            return Value(parameter, field) is { } only ? new GridAxis(parameter.Name, [only]) : null;
        if (field.Value is not Mapping map)
            return Values(parameter, field) is { } values ? new GridAxis(parameter.Name, values) : null;
        if (WandbSpelling.Problem(map) is { } foreign)
        {
            errors.Add(field, foreign);
            return null;
        }

        var isNumber = parameter.Kind is ParameterKind.Real or ParameterKind.Whole;
        if (!isNumber && !map.Fields.Any(key => key.Folded == ChoiceAxis.Distribution))
        {
            var fix = $"Use {parameter.Allowed}, a list of them, or {{choice: [...]}}.";
            errors.Add(field, $"only numbers can be drawn from a range. {fix}");
            return null;
        }

        if (DistributionOf(field, map) is not var (distribution, argument))
            return null;
        if (distribution != ChoiceAxis.Distribution)
            return Range(parameter, distribution, argument);
        return Values(parameter, argument) is { } choices ? new ChoiceAxis(parameter.Name, choices) : null;
    }

    /// <summary>Reads one of a command's <c>params</c>.</summary>
    public Axis? ReadParam(Field field)
    {
        var name = field.Key.Text;
        if (WandbSpelling.Problem(field.Value) is { } foreign)
        {
            errors.Add(field, $"{foreign} {MapInList}");
            return null;
        }

        if (field.Value is not Mapping map || !IsMeantAsRandom(map))
            return !HidesRandomAxis(field) && JsonValues(field) is { } values ? new GridAxis(name, values) : null;
        if (!map.Fields.All(key => key.Folded == SamplesKey || IsLikeDistribution(key)))
        {
            errors.Add(
                field,
                $"this could be a random axis or a map. Write one like {Example}, or a map as [{{...}}]."
            );
            return null;
        }

        if (DistributionOf(field, map) is not var (distribution, argument))
            return null;
        if (distribution == ChoiceAxis.Distribution)
            return JsonValues(argument) is { } choices ? new ChoiceAxis(name, choices) : null;
        var bounded = distribution is RangeAxis.Integer or RangeAxis.LogInteger
            ? Parameter.Whole(name, 0, -LargestWholeBound, LargestWholeBound, help: "")
            : Parameter.Real(name, 0, -LargestBound, LargestBound, help: "");
        return Range(bounded, distribution, argument);
    }

    /// <summary>The number of joint draws, once every parameter has been read.</summary>
    public int Samples()
    {
        if (firstRandom is not null && !samplesTyped)
            errors.Add(firstRandom, $"the number of draws is missing. Add samples, as in {Example}.");
        return (int)(samples?.Count ?? 1);
    }

    private static bool IsMeantAsRandom(Mapping map) =>
        map.Fields.Any(key => key.Folded == SamplesKey || (key.Value is Sequence && IsLikeDistribution(key)));

    private static bool IsLikeDistribution(Field key) =>
        Distributions.Any(distribution => Field.Fold(distribution) == key.Folded)
        || (key.Value is Sequence && Spelling.Nearest(key.Key.Text, Distributions) is not null);

    private static double? Parse(Parameter parameter, string text) =>
        parameter.Kind switch
        {
            ParameterKind.Choice => parameter.Choices.Select(Field.Fold).ToList().IndexOf(Field.Fold(text)),
            ParameterKind.Flag => Spelling.Flag(text) is { } on ? (on ? 1 : 0) : null,
            ParameterKind.Whole => TypedNumber.Whole(text),
            _ => TypedNumber.Real(text),
        };

    private ParameterValue? Value(Parameter parameter, Field field)
    {
        if (parameter.OnlyCutsWork && Spelling.Fold(field.Text ?? "") == "auto")
            return parameter.ValueOf(Parameter.Auto);
        if (field.Text is { } text && Parse(parameter, text) is { } number && parameter.Accepts(number))
            return parameter.ValueOf(number);
        errors.Refuse(field, parameter.Allowed);
        return null;
    }

    private List<ParameterValue>? Values(Parameter parameter, Field field) =>
        DistinctValues(field, parameter.Kind == ParameterKind.Real, item => Value(parameter, item));

    private List<ParameterValue>? JsonValues(Field field)
    {
        if (field.Value is not Sequence { Items.Count: 0 })
            return DistinctValues(field, fractions: true, item => JsonValueReader.Read(item, errors));
        errors.Add(field, "a list is an axis, and this one is empty. For an empty list as the value, write [[]].");
        return null;
    }

    private List<ParameterValue>? DistinctValues(Field field, bool fractions, Func<Field, ParameterValue?> read)
    {
        if (!errors.CommasSeparate(field, fractions))
            return null;
        var values = errors.Items(field).Select(read).Distinct().ToList();
        return values.Count == 0 || values.Contains(null) ? null : [.. values.OfType<ParameterValue>()];
    }

    /// <summary>An axis inside a map would reach the learner as a map, and sweep nothing.</summary>
    private bool HidesRandomAxis(Field field)
    {
        foreach (var member in (field.Value as Mapping)?.Fields ?? [])
        {
            if (member.Value is Mapping map && map.Fields.Any(key => key.Value is Sequence && IsLikeDistribution(key)))
                errors.Add(member, "a random axis cannot lie inside a map. Make it a param of its own.");
            else if (WandbSpelling.Problem(member.Value) is not null)
                errors.Add(member, $"an axis cannot lie inside a map. Make it a param of its own. {MapInList}");
            else if (!HidesRandomAxis(member))
                continue;
            return true;
        }

        return false;
    }

    /// <summary>A random axis's one distribution, with its bounds or values.</summary>
    private (string Distribution, Field Argument)? DistributionOf(Field field, Mapping map)
    {
        var keys = errors.Keys(map, RandomKeys, "a random axis");
        var allKnown = keys.Count == map.Fields.Count;
        if (keys.Remove(SamplesKey, out var count))
            AgreeOnSamples(count);
        firstRandom ??= allKnown ? field : null;
        if (keys.Count == 1)
        {
            var (distribution, argument) = keys.Single();
            return (distribution, field with { Value = argument.Value });
        }

        if (allKnown)
        {
            var names = string.Join(", ", Distributions);
            errors.Add(field, $"a random axis needs exactly one of {names}, as in {Example}.");
        }

        return null;
    }

    private void AgreeOnSamples(Field field)
    {
        samplesTyped = true;
        if (errors.Whole(field, 1, SweepLimits.Runs) is not { } count)
            return;
        samples ??= (count, field.Value.Line);
        var (agreed, line) = samples.Value;
        if (agreed != count)
        {
            var cause = $"an entry's random axes are drawn together, and line {line} asks for {agreed} samples.";
            errors.Add(field, $"{cause} Make them agree.");
        }
    }

    private RangeAxis? Range(Parameter parameter, string distribution, Field range)
    {
        if (!errors.CommasSeparate(range, parameter.Kind == ParameterKind.Real, isRange: true))
            return null;
        if (range.Value is not Sequence { Items: [var first, var second] })
        {
            errors.Add(range, $"{distribution} takes two bounds. Write [low, high].");
            return null;
        }

        // A uniform axis may start at a bound that the parameter itself excludes, since no draw lands on it.
        var startsAtMin = first is Scalar typed && TypedNumber.Real(typed.Text) == parameter.Min;
        var isOpen = distribution == RangeAxis.Uniform && parameter.ExcludesMin && startsAtMin;
        var low = isOpen ? parameter.Min : Value(parameter, range with { Value = first })?.Number;
        var high = Value(parameter, range with { Value = second })?.Number;
        if (low is null || high is null)
            return null;

        var axis = new RangeAxis(parameter, distribution, low.Value, high.Value);
        if (ProblemOf(axis) is not { } cause)
            return axis;
        errors.Add(range, cause);
        return null;
    }

    private static string? ProblemOf(RangeAxis axis)
    {
        if (axis.Low > axis.High)
            return "the bounds are in the wrong order. Write [low, high].";
        if (axis.IsLogarithmic && axis.Low <= 0)
            return $"{axis.Distribution} needs bounds above 0. Raise the lower one, or use uniform.";
        if (axis.IsWhole && !(double.IsInteger(axis.Low) && double.IsInteger(axis.High)))
            return $"{axis.Distribution} needs whole bounds. Round them, or use uniform.";
        return null;
    }
}
