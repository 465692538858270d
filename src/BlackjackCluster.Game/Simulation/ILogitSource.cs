using System.Numerics;
using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Game.Simulation;

/// <summary>Logits that are worked out only when play needs them.</summary>
internal interface ILogitSource
{
    /// <summary>The logits of some reachable slots.</summary>
    NativeLanes At(Vector<int> slots);
}
