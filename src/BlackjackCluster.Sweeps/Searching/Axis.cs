using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Learning.Parameters;
using BlackjackCluster.Sweeps.Samplers;

namespace BlackjackCluster.Sweeps.Searching;

/// <summary>The values that the parameter of this name takes in one entry.</summary>
internal abstract record Axis(string Name);

/// <summary>One value, or several distinct ones.</summary>
internal sealed record GridAxis(string Name, IReadOnlyList<ParameterValue> Values) : Axis(Name);

/// <summary>An axis whose values are drawn.</summary>
internal abstract record RandomAxis(string Name) : Axis(Name), IDimension
{
    public virtual int? Choices => null;

    public abstract double Step { get; }

    /// <summary>All that decides its values.</summary>
    public abstract string Text { get; }

    public abstract ParameterValue At(double share);

    public abstract double Snap(double share);
}

/// <summary>Draws one of the listed values.</summary>
internal sealed record ChoiceAxis(string Name, IReadOnlyList<ParameterValue> Values) : RandomAxis(Name)
{
    public const string Distribution = "choice";

    public override int? Choices => Values.Count;

    public override double Step => 1.0 / Values.Count;

    public override string Text => $"{Name} {Distribution} {string.Join(' ', Values.Select(value => value.Json))}";

    public override ParameterValue At(double share) => Values[PlaceAt(share)];

    public override double Snap(double share) => (PlaceAt(share) + 0.5) / Values.Count;

    private int PlaceAt(double share) => Math.Min((int)(share * Values.Count), Values.Count - 1);
}

/// <summary>Draws between two bounds, both included.</summary>
internal sealed record RangeAxis(Parameter Parameter, string Distribution, double Low, double High)
    : RandomAxis(Parameter.Name)
{
    public const string Uniform = "uniform";
    public const string LogUniform = "log-uniform";
    public const string Integer = "integer";
    public const string LogInteger = "log-integer";

    public static IReadOnlyList<string> Distributions { get; } = [Uniform, LogUniform, Integer, LogInteger];

    public bool IsWhole => Distribution is Integer or LogInteger || Parameter.Kind == ParameterKind.Whole;

    public bool IsLogarithmic => Distribution is LogUniform or LogInteger;

    public override double Step => IsWhole ? 1 / (High + 1 - Low) : 0;

    public override string Text => $"{Name} {Distribution} {Low} {High}";

    /// <summary>A whole number n stands for all of [n, n + 1), so that the bounds get their full share.</summary>
    private double Width => Scaled(IsWhole ? High + 1 : High) - Scaled(Low);

    public override ParameterValue At(double share) => Parameter.ValueOf(NumberAt(share));

    public override double Snap(double share)
    {
        if (Low == High)
            return 0.5;
        if (!IsWhole)
            return share;

        // Past about 1e13, rounding can move the middle of a number's stretch into the next one's.
        var number = NumberAt(share);
        var middle = (Scaled(number + 0.5) - Scaled(Low)) / Width;
        return middle is > 0 and < 1 && NumberAt(middle) == number ? middle : share;
    }

    private double NumberAt(double share)
    {
        var scaled = Scaled(Low) + (share * Width);
        var number = IsLogarithmic ? PortableMath.Exp(scaled) : scaled;
        var least = Parameter.Accepts(Low) ? Low : Math.BitIncrement(Low);
        return Math.Clamp(IsWhole ? Math.Floor(number) : number, least, Math.Max(least, High));
    }

    private double Scaled(double number) => IsLogarithmic ? PortableMath.Log(number) : number;
}
