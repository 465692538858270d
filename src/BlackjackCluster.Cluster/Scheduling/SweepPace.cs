namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>A sweep's speed and time left, from the pace of each of its methods.</summary>
internal sealed class SweepPace(IEnumerable<string> methods)
{
    private readonly Dictionary<string, MethodPace> paces = methods.ToDictionary(name => name, _ => new MethodPace());

    public MethodPace Of(string method) => paces[method];

    public void Sample(TimeSpan now)
    {
        foreach (var pace in paces.Values)
            pace.Sample(now);
    }

    public double HandsPerSecond(TimeSpan now) =>
        paces.Values.Sum(pace => pace.Simulators(now) * (pace.HandsPerSimulatorSecond ?? 0));

    /// <summary>Null while no simulator works on the sweep, or a method with work left has no pace yet.</summary>
    public double? SecondsLeft(WorkCount work, TimeSpan now)
    {
        double simulatorSeconds = 0;
        double longestRun = 0;
        foreach (var (method, left) in work.Methods.Where(method => method.Value.Hands > 0))
        {
            if (paces[method].HandsPerSimulatorSecond is not { } speed)
                return null;
            simulatorSeconds += left.Hands / speed;
            longestRun = Math.Max(longestRun, left.LongestRun / speed);
        }

        var simulators = paces.Values.Sum(pace => pace.Simulators(now));
        return simulators > 0 ? Math.Max(simulatorSeconds / simulators, longestRun) : null;
    }
}
