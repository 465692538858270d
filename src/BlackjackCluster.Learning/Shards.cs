using BlackjackCluster.Learning.Parameters;

namespace BlackjackCluster.Learning;

/// <summary>
/// A batch of hands cut into units. Hands are keyed by their place in the batch, so the cut changes no result.
/// </summary>
internal readonly record struct Shards(int Batch, int Count)
{
    private const int HandsPerAutoShard = 8192;
    private const int MostAutoShards = 1024;

    public static Parameter Parameter { get; } =
        Parameter.Cut("shards", 100_000, "how a batch is cut into units; it changes no result");

    public static Shards Of(int batch, Settings settings)
    {
        if (settings[Parameter] == Parameter.Auto)
            return new Shards(batch, Math.Clamp(batch / HandsPerAutoShard, 1, MostAutoShards));
        return new Shards(batch, Math.Min(settings.Whole(Parameter), batch));
    }

    /// <summary>The first hand of a unit, and the one after its last.</summary>
    public (long First, long End) Hands(int unit) => ((long)Batch * unit / Count, (long)Batch * (unit + 1) / Count);
}
