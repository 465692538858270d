using BlackjackCluster.Game;
using BlackjackCluster.Learning;

namespace BlackjackCluster.Sweeps;

/// <summary>Reads the parameters of one entry: a value, a list or a random axis each.</summary>
internal sealed class AxisReader(Problems problems)
{
    private const string SamplesKey = "samples",
        Example = "{log-uniform: [0.1, 4], samples: 8}";

    private Field? firstRandom;
    private bool samplesTyped;
    private (long Count, int Line)? samples;

    /// <summary>Null if it is wrong.</summary>
    public Axis? Read(Parameter parameter, Field field)
    {
        if (parameter.OnlyCutsWork)
            return Value(parameter, field) is { } only ? new GridAxis(parameter, [only]) : null;
        if (field.Value is Mapping map)
            return Random(parameter, field, map);
        if (!problems.CommasSeparate(field, parameter.Kind == ParameterKind.Real))
            return null;
        var values = problems.Items(field).Select(item => Value(parameter, item)).Distinct().ToList();
        return values.Count == 0 || values.Contains(null)
            ? null
            : new GridAxis(parameter, [.. values.OfType<double>()]);
    }

    /// <summary>The number of joint draws, once every parameter has been read.</summary>
    public int Samples()
    {
        if (firstRandom is not null && !samplesTyped)
            problems.Add(firstRandom, $"the number of draws is missing. Add samples, as in {Example}.");
        return (int)(samples?.Count ?? 1);
    }

    private static double? Parse(Parameter parameter, string text) =>
        parameter.Kind switch
        {
            ParameterKind.Choice => parameter.Choices.Select(Field.Fold).ToList().IndexOf(Field.Fold(text)),
            ParameterKind.Flag => Spelling.Flag(text) is { } on ? (on ? 1 : 0) : null,
            ParameterKind.Whole => TypedNumber.Whole(text),
            _ => TypedNumber.Real(text) + 0.0,
        };

    private double? Value(Parameter parameter, Field field)
    {
        if (parameter.OnlyCutsWork && Spelling.Fold(field.Text ?? "") == "auto")
            return Parameter.Auto;
        if (field.Text is { } text && Parse(parameter, text) is { } value && parameter.Accepts(value))
            return value;
        problems.Refuse(field, parameter.Allowed);
        return null;
    }

    private RandomAxis? Random(Parameter parameter, Field field, Mapping map)
    {
        if (parameter.Kind is ParameterKind.Choice or ParameterKind.Flag)
        {
            problems.Add(field, $"only numbers can be drawn at random. Use {parameter.Allowed}, or a list of them.");
            return null;
        }

        var keys = problems.Keys(map, [.. RandomAxis.Distributions, SamplesKey], "a random axis");
        var allKnown = keys.Count == map.Fields.Count;
        if (keys.Remove(SamplesKey, out var count))
            Agree(count);
        firstRandom ??= allKnown ? field : null;
        if (keys.Count == 1)
            return Range(parameter, keys.Single().Key, field with { Value = keys.Single().Value.Value });
        if (allKnown)
            problems.Add(
                field,
                $"a random axis needs exactly one of {string.Join(", ", RandomAxis.Distributions)}, as in {Example}."
            );
        return null;
    }

    private void Agree(Field field)
    {
        samplesTyped = true;
        if (problems.Whole(field, 1, SweepLimits.Runs) is not { } count)
            return;
        samples ??= (count, field.Value.Line);
        if (samples.Value.Count != count)
            problems.Add(
                field,
                $"an entry's random axes are drawn together, and line {samples.Value.Line} asks for {samples.Value.Count} samples. Make them agree."
            );
    }

    private RandomAxis? Range(Parameter parameter, string distribution, Field range)
    {
        if (!problems.CommasSeparate(range, parameter.Kind == ParameterKind.Real, isRange: true))
            return null;
        if (range.Value is not Sequence { Items: [var first, var second] })
        {
            problems.Add(range, $"{distribution} takes two bounds. Write [low, high].");
            return null;
        }

        // A uniform axis may start at a bound that the parameter itself excludes, since no draw lands on it.
        var open =
            distribution == RandomAxis.Uniform
            && parameter.ExcludesMin
            && first is Scalar typed
            && TypedNumber.Real(typed.Text) == parameter.Min;
        if (
            (
                open ? parameter.Min : Value(parameter, range with { Value = first }),
                Value(parameter, range with { Value = second })
            )
            is not
            ({ } low, { } high)
        )
            return null;
        var cause = distribution switch
        {
            _ when low > high => "the bounds are in the wrong order. Write [low, high].",
            RandomAxis.LogUniform when low <= 0 =>
                "log-uniform needs bounds above 0. Raise the lower one, or use uniform.",
            RandomAxis.Integer when !double.IsInteger(low) || !double.IsInteger(high) =>
                "integer needs whole bounds. Round them, or use uniform.",
            _ => null,
        };
        if (cause is not null)
            problems.Add(range, cause);
        return cause is null ? new RandomAxis(parameter, distribution, low, high) : null;
    }
}
