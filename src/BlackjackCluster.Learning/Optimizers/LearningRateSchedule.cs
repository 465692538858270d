using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Learning.Parameters;

namespace BlackjackCluster.Learning.Optimizers;

/// <summary>
/// The share of its learning rate that a run uses after some hands. The time scale is a parameter and never the
/// budget, so a finished run can train on.
/// </summary>
internal sealed class LearningRateSchedule(Settings settings)
{
    private const long MostHands = 10_000_000_000_000;

    private static readonly Parameter Kind = Parameter.Choice(
        "schedule",
        ["constant", "linear", "cosine", "exponential", "step", "inverse", "inverse-sqrt"],
        "how the learning rate falls"
    );
    private static readonly Parameter Hands = Parameter.Whole(
        "schedule-hands",
        1_000_000,
        1,
        MostHands,
        "the schedule's time scale"
    );
    private static readonly Parameter Floor = Parameter.Real(
        "schedule-floor",
        0,
        0,
        1,
        "the share of the learning rate that the schedule falls toward"
    );
    private static readonly Parameter Warmup = Parameter.Whole(
        "warmup-hands",
        0,
        0,
        MostHands,
        "hands over which the learning rate first rises from 0"
    );

    private readonly Shape shape = (Shape)settings.Whole(Kind);
    private readonly double scale = settings[Hands];
    private readonly double floor = settings[Floor];
    private readonly double warmup = settings[Warmup];

    /// <summary>In the order of the choices of <see cref="Kind"/>.</summary>
    private enum Shape
    {
        Constant,
        Linear,
        Cosine,
        Exponential,
        Step,
        Inverse,
        InverseSqrt,
    }

    public static IReadOnlyList<Parameter> Parameters { get; } = [Kind, Hands, Floor, Warmup];

    /// <summary>The factor for the update that follows a batch, given the hands that were played before it.</summary>
    public double Factor(double handsBefore, int batch)
    {
        // Counting the batch itself keeps the first step from being 0.
        var rise = handsBefore + batch < warmup ? (handsBefore + batch) / warmup : 1;
        if (shape == Shape.Constant)
            return rise;
        var time = Math.Max(0, handsBefore - warmup) / scale;
        return rise * (floor + ((1 - floor) * Fall(time)));
    }

    /// <summary>
    /// The cosine of an angle up to π/2, by its Taylor series. Platforms' own differ in the last bit.
    /// </summary>
    private static double Cosine(double angle)
    {
        var sum = 1.0;
        for (var power = 22; power > 0; power -= 2)
            sum = 1 - (sum * angle * angle / (power * (power - 1)));
        return sum;
    }

    /// <summary>(1 + cos πt) / 2, which is the square of cos(πt / 2).</summary>
    private static double HalfWave(double time)
    {
        var cosine = Cosine(Math.PI / 2 * time);
        return cosine * cosine;
    }

    private double Fall(double time) =>
        shape switch
        {
            Shape.Linear => Math.Max(0, 1 - time),
            Shape.Cosine => time < 1 ? HalfWave(time) : 0,
            Shape.Exponential => PortableMath.Pow(0.5, time),
            Shape.Step => PortableMath.Pow(0.5, Math.Floor(time)),
            Shape.Inverse => 1 / (1 + time),
            _ => 1 / Math.Sqrt(1 + time),
        };
}
