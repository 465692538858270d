using Akka.Actor;
using BlackjackCluster.Cluster.Protocol;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.Simulators;

/// <summary>
/// Chooses among a node's idle simulators, so that a run stays with the process that has it in memory.
/// </summary>
internal sealed class IdleSimulators
{
    private readonly List<(IActorRef Simulator, Holding Holding)> idle = [];

    public void Add(IActorRef simulator, Holding holding) => idle.Add((simulator, holding));

    /// <summary>Null if all are busy. Among equals it takes the last to have worked, whose caches are warm.</summary>
    public IActorRef? TakeFor(IMessage work)
    {
        if (idle.Count == 0)
            return null;
        var segment = work as SegmentWork;
        var commandKey = segment?.Run.Command?.Key;
        var place = Enumerable.Range(0, idle.Count).MinBy(place => (Cost(idle[place].Holding), -place));
        var simulator = idle[place].Simulator;
        idle.RemoveAt(place);
        return simulator;

        Loss Cost(Holding holding) =>
            holding switch
            {
                { Run: { } run } when segment?.HeldAt > 0 && run.Equals(segment.Run) => Loss.None,
                { Run: not null } => Loss.AnotherRun,
                _ when holding.CommandKey == commandKey => Loss.ThisRun,
                { CommandKey: null } => Loss.AStart,
                _ => Loss.AnotherProcess,
            };
    }

    /// <summary>What a choice costs, least first.</summary>
    private enum Loss
    {
        None,
        ThisRun,
        AStart,
        AnotherProcess,
        AnotherRun,
    }
}
