namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>How fast a total has grown over the last several seconds.</summary>
internal sealed class RateMeter
{
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(10);

    private readonly Queue<(TimeSpan Time, long Total)> samples = [];

    public void Sample(TimeSpan now, long total)
    {
        samples.Enqueue((now, total));
        while (now - samples.Peek().Time > Window)
            samples.Dequeue();
    }

    public double PerSecond(TimeSpan now, long total) =>
        samples.TryPeek(out var oldest) && now > oldest.Time
            ? Math.Max(0, total - oldest.Total) / (now - oldest.Time).TotalSeconds
            : 0;
}
