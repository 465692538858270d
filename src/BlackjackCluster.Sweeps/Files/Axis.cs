using BlackjackCluster.Game;
using BlackjackCluster.Learning;

namespace BlackjackCluster.Sweeps;

/// <summary>The values that a parameter takes in one entry.</summary>
internal abstract record Axis(Parameter Parameter);

/// <summary>One value, or several distinct ones.</summary>
internal sealed record GridAxis(Parameter Parameter, IReadOnlyList<double> Values) : Axis(Parameter);

/// <summary>Draws between two bounds, both included.</summary>
internal sealed record RandomAxis(Parameter Parameter, string Distribution, double Low, double High) : Axis(Parameter)
{
    public const string Uniform = "uniform",
        LogUniform = "log-uniform",
        Integer = "integer";

    public static IReadOnlyList<string> Distributions { get; } = [Uniform, LogUniform, Integer];

    /// <summary>Nothing else in the file moves a draw, so more samples only add configs.</summary>
    public double Draw(long searchSeed, int index)
    {
        var stream = RandomStream.For(searchSeed, Purpose.Search);
        foreach (var letter in Parameter.Name)
            stream = stream.Fork(letter);

        // A whole number n stands for all of [n, n + 1), so that the bounds get their full share.
        var whole = Distribution == Integer || Parameter.Kind == ParameterKind.Whole;
        var (share, end) = (stream.Uniform(index), whole ? High + 1 : High);
        var value =
            Distribution == LogUniform
                ? PortableMath.Exp(PortableMath.Log(Low) + share * (PortableMath.Log(end) - PortableMath.Log(Low)))
                : Low + share * (end - Low);
        return Math.Clamp(
            whole ? Math.Floor(value) : value,
            Parameter.Accepts(Low) ? Low : Math.BitIncrement(Low),
            High
        );
    }
}
