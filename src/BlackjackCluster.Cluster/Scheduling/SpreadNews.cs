using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Sweeps.Runs;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>What the planner of a spread segment answers. After any answer but a plan, it has ended.</summary>
internal abstract record SpreadNews(long Segment);

internal sealed record GenerationPlanned(long Segment, long Generation, ByteString UnitInputs, int Units)
    : SpreadNews(Segment);

internal sealed record SpreadFinished(long Segment, SegmentResult Result) : SpreadNews(Segment);

internal sealed record SpreadFailed(long Segment, WorkFailed Failure) : SpreadNews(Segment);
