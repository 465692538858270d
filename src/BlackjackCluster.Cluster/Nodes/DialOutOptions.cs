using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Trust;

namespace BlackjackCluster.Cluster.Nodes;

/// <summary>The API ports that a worker dials, and the key that it shows there.</summary>
internal sealed record DialOutOptions(IReadOnlyList<HostAndPort> Coordinators, WorkerKey Key);
