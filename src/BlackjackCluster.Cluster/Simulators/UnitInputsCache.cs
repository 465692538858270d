using BlackjackCluster.Cluster.Protocol;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.Simulators;

/// <summary>
/// The latest unit inputs of each spread segment that a node has worked on, so that they travel once per node.
/// </summary>
internal sealed class UnitInputsCache
{
    private const int Capacity = 64;

    private readonly OrderedDictionary<long, (long Generation, ByteString UnitInputs)> inputsBySegment = [];

    /// <summary>The unit inputs for this work, or null if it has none and none is known.</summary>
    public ByteString? For(UnitsWork work)
    {
        if (work.HasUnitInputs)
        {
            inputsBySegment.Remove(work.Segment);
            inputsBySegment.Add(work.Segment, (work.Generation, work.UnitInputs));
            if (inputsBySegment.Count > Capacity)
                inputsBySegment.RemoveAt(0);
        }

        return inputsBySegment.TryGetValue(work.Segment, out var known) && known.Generation == work.Generation
            ? known.UnitInputs
            : null;
    }
}
