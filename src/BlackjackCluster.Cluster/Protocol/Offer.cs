using Akka.Event;

namespace BlackjackCluster.Cluster.Protocol;

/// <summary>A node's last offer may find its leader stopped, which is no fault.</summary>
internal sealed partial class Offer : IDeadLetterSuppression;
