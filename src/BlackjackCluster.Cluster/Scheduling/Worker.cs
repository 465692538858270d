namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>A process with simulators, as the scheduler sees it: an id, slots and abilities.</summary>
internal sealed class Worker(string id)
{
    public string Id => id;

    /// <summary>0 while it is silent, unreachable or leaving.</summary>
    public int Simulators { get; set; }

    /// <summary>Whether its last offer said that it is handing back its work, in order to leave.</summary>
    public bool IsLeaving { get; set; }

    /// <summary>See <see cref="Abilities"/>.</summary>
    public IReadOnlyList<string> Offered { get; set; } = [];

    /// <summary>The id of its worker key, or empty if it holds the cluster's full key.</summary>
    public string Key { get; set; } = "";

    public int Leases { get; set; }

    /// <summary>The leases of simulators that are still busy with work that nobody waits for.</summary>
    public HashSet<long> Stale { get; } = [];

    public int Idle => Simulators - Leases - Stale.Count;

    public TimeSpan Heard { get; set; }

    /// <summary>Failures since its last good answer.</summary>
    public int Failures { get; set; }

    public TimeSpan BackoffUntil { get; set; }

    /// <summary>Why it fails at work that others can do, or null for a worker in good standing.</summary>
    public string? SetAsideFor { get; set; }

    /// <summary>What has been wrong with its machine since its last good answer, such as a full disk.</summary>
    public string? MachineFault { get; set; }

    public long LastLease { get; set; }

    public long UnitsDone { get; private set; }

    public long HandsDone { get; private set; }

    public RateMeter Rate { get; } = new();

    public bool Can(string ability) => Simulators > 0 && Abilities.Cover(Offered, ability);

    /// <summary>Notes a good answer, after which the worker's earlier failures no longer count.</summary>
    public void Credit(long units, long hands)
    {
        Failures = 0;
        SetAsideFor = null;
        MachineFault = null;
        UnitsDone += units;
        HandsDone += hands;
    }
}
