namespace BlackjackCluster.Cluster;

/// <summary>A node's simulators, as the leader sees them.</summary>
internal sealed class NodeSlots(string address)
{
    public string Address => address;

    public int Simulators { get; set; }

    public int Leases { get; set; }

    /// <summary>Simulators that are still busy with work that nobody waits for.</summary>
    public HashSet<long> Stale { get; } = [];

    public int Idle => Simulators - Leases - Stale.Count;

    public TimeSpan Heard { get; set; }

    /// <summary>Failures since its last good answer.</summary>
    public int Failures { get; set; }

    public TimeSpan RestsUntil { get; set; }

    public long LastLease { get; set; }

    public long UnitsDone { get; set; }

    public long HandsDone { get; set; }

    public RateMeter Rate { get; } = new();
}

/// <summary>One simulator's hold on a whole segment of <paramref name="Run"/>, or on a batch of its units.</summary>
internal sealed record Lease(long Number, NodeSlots Node, RunInFlight Run, Batch? Batch, TimeSpan Granted)
{
    public TimeSpan Renewed { get; set; } = Granted;
}

/// <summary>Which nodes there are, and what each holds. Lease numbers count up from <paramref name="lastNumber"/>.</summary>
internal sealed class LeaseBook(TimeSpan leaseTime, long lastNumber)
{
    private readonly Dictionary<string, NodeSlots> nodes = [];
    private readonly Dictionary<long, Lease> leases = [];

    public IEnumerable<NodeSlots> Nodes => nodes.Values;

    public IEnumerable<Lease> Leases => leases.Values;

    public int Simulators => nodes.Values.Sum(node => node.Simulators);

    public long NextNumber() => ++lastNumber;

    /// <summary>The node with the most idle simulators, and of those the one that has waited longest.</summary>
    public NodeSlots? Idlest(TimeSpan now) =>
        Usable(now).Where(node => node.Idle > 0).MinBy(node => (-node.Idle, node.LastLease));

    public IEnumerable<NodeSlots> Usable(TimeSpan now) =>
        nodes.Values.Where(node => node.Simulators > 0 && node.RestsUntil <= now);

    /// <summary>A broken node fails at once and is therefore always idle. It rests, longer each time, so that the others get its work.</summary>
    public void Blame(NodeSlots node, TimeSpan now)
    {
        if (Usable(now).Any(other => other != node))
            node.RestsUntil = now + TimeSpan.FromSeconds(1 << Math.Min(node.Failures++, 3));
    }

    /// <summary>Notes an offer, and returns the leases in it that this book does not know.</summary>
    public IReadOnlyCollection<long> Renew(string address, Offer offer, TimeSpan now)
    {
        if (!nodes.TryGetValue(address, out var node))
            nodes.Add(address, node = new NodeSlots(address));
        (node.Simulators, node.Heard) = (offer.Simulators, now);
        node.Stale.Clear();
        foreach (var number in offer.Leases)
        {
            if (leases.TryGetValue(number, out var lease))
                lease.Renewed = now;
            else
                node.Stale.Add(number);
        }

        return node.Stale;
    }

    public Lease Grant(NodeSlots node, RunInFlight run, Batch? batch, TimeSpan now)
    {
        var lease = new Lease(node.LastLease = NextNumber(), node, run, batch, now);
        leases.Add(lease.Number, lease);
        batch?.Leases.Add(lease);
        node.Leases++;
        run.Sweep.Leases++;
        return lease;
    }

    /// <summary>Null for a lease that has already ended, which is what makes a late or second answer harmless.</summary>
    public Lease? End(string address, long number, TimeSpan now)
    {
        if (!leases.Remove(number, out var lease))
        {
            nodes.GetValueOrDefault(address)?.Stale.Remove(number);
            return null;
        }

        lease.Batch?.Leases.Remove(lease);
        lease.Node.Leases--;
        lease.Run.Sweep.Leases--;
        lease.Run.Sweep.Served += now - lease.Granted;
        return lease;
    }

    /// <summary>Stops counting on silent nodes, and returns the leases that nobody has renewed.</summary>
    public List<Lease> Expired(TimeSpan now)
    {
        foreach (var node in nodes.Values.Where(node => now - node.Heard > leaseTime))
            node.Simulators = 0;
        return [.. leases.Values.Where(lease => now - lease.Renewed > leaseTime)];
    }

    /// <summary>Stops counting on a node, and returns its leases. One that has left the cluster is forgotten.</summary>
    public List<Lease> Lose(string address, bool left)
    {
        if (!nodes.TryGetValue(address, out var node))
            return [];
        node.Simulators = 0;
        if (left)
            nodes.Remove(address);
        return [.. leases.Values.Where(lease => lease.Node == node)];
    }
}
