using BlackjackCluster.Game.Simulation;

namespace BlackjackCluster.Cluster.Protocol;

/// <summary>A tally on the wire.</summary>
internal sealed partial class UnitsDone
{
    public static UnitsDone Of(long lease, Tally tally, double seconds)
    {
        var done = new UnitsDone { Lease = lease, Seconds = seconds };
        for (var index = tally.NextUsed(0); index >= 0; index = tally.NextUsed(index + 1))
        {
            done.Entries.Add(index);
            done.Entries.Add(tally[index].Count);
            done.Entries.Add(tally[index].Sum);
        }

        return done;
    }

    public void AddTo(Tally tally)
    {
        for (var i = 0; i < Entries.Count; i += 3)
            tally.Add((int)Entries[i], Entries[i + 1], Entries[i + 2]);
    }
}
