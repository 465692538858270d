namespace BlackjackCluster.Sweeps.Results;

/// <summary>Numbers by name. The points of a curve share one list of names, which keeps a large sweep small.</summary>
internal sealed class MetricValues(IReadOnlyList<string> names, double[] values)
{
    public static MetricValues None { get; } = new([], []);

    /// <summary>Null for a name that has no value here.</summary>
    public double? this[string name]
    {
        get
        {
            for (var place = 0; place < values.Length; place++)
            {
                if (names[place] == name)
                    return values[place];
            }

            return null;
        }
    }
}
