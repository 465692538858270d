using Google.Protobuf;

namespace BlackjackCluster.Cluster;

/// <summary>The latest brief of each spread segment that a node has worked on, so that a brief travels once per node.</summary>
internal sealed class BriefCache
{
    private const int Capacity = 64;

    private readonly OrderedDictionary<long, (long Generation, ByteString Brief)> briefs = [];

    /// <summary>The brief for this work, or null if it has none and none is known.</summary>
    public ByteString? For(UnitsWork work)
    {
        if (work.HasBrief)
        {
            briefs.Remove(work.Segment);
            briefs.Add(work.Segment, (work.Generation, work.Brief));
            if (briefs.Count > Capacity)
                briefs.RemoveAt(0);
        }

        return briefs.TryGetValue(work.Segment, out var known) && known.Generation == work.Generation
            ? known.Brief
            : null;
    }
}
