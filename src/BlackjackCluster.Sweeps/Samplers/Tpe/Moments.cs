namespace BlackjackCluster.Sweeps.Samplers.Tpe;

/// <summary>A mean and a standard deviation, summed in a fixed order.</summary>
internal readonly record struct Moments(double Mean, double Deviation)
{
    public static Moments Of(double[] values)
    {
        var mean = values.Aggregate((sum, value) => sum + value) / values.Length;
        var squares = values.Aggregate(0.0, (sum, value) => sum + ((value - mean) * (value - mean)));
        return new Moments(mean, Math.Sqrt(squares / values.Length));
    }
}
