using System.Collections.Immutable;

namespace BlackjackCluster.Cluster.Nodes;

/// <summary>
/// The sweeps that were submitted or resumed in this process. They run whatever
/// <see cref="NodeOptions.ResumesStoredSweeps"/> says. Any thread may use it.
/// </summary>
internal sealed class WantedSweeps
{
    private ImmutableHashSet<string> names = [];

    public int Count => names.Count;

    public bool Contains(string sweep) => names.Contains(sweep);

    public void Add(string sweep) => ImmutableInterlocked.Update(ref names, known => known.Add(sweep));
}
