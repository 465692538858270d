using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>One simulator's hold on a whole segment of <paramref name="Run"/>, or on a batch of its units.</summary>
internal sealed record Lease(long Number, Worker Worker, RunInFlight Run, Batch? Batch, TimeSpan Granted)
{
    public TimeSpan Renewed { get; set; } = Granted;

    /// <summary>Its worker began to leave before the lease reached it, so no work has been done under it.</summary>
    public bool IsUnclaimed { get; set; }

    /// <summary>The attachments of the checkpoint to come, each from the arrival of its first piece.</summary>
    public HashSet<Attachment> Uploads { get; } = [];
}

/// <summary>Which workers there are, and what each holds. A worker can renew and answer only its own leases.</summary>
internal sealed class LeaseBook(TimeSpan leaseTime, long lastNumber)
{
    private readonly Dictionary<string, Worker> workers = [];
    private readonly Dictionary<long, Lease> leases = [];

    public IEnumerable<Worker> Workers => workers.Values;

    public IEnumerable<Lease> Leases => leases.Values;

    public int Simulators => workers.Values.Sum(worker => worker.Simulators);

    public long NextNumber() => ++lastNumber;

    /// <summary>
    /// The workers that can take work now. A worker that backs off after a failure is left out. If every worker
    /// backs off, they are all used anyway, except those whose machines need the time to recover.
    /// </summary>
    public List<Worker> Idle(TimeSpan now)
    {
        var allBackOff = !workers.Values.Any(worker => worker.Simulators > 0 && worker.BackoffUntil <= now);
        return [.. workers.Values.Where(worker => worker.Idle > 0 && IsAvailable(worker))];

        bool IsAvailable(Worker worker) => worker.BackoffUntil <= now || (allBackOff && worker.MachineFault is null);
    }

    /// <summary>Notes an offer, and returns the leases in it that this worker does not hold.</summary>
    public IReadOnlyCollection<long> Renew(string id, Offer offer, TimeSpan now)
    {
        if (!workers.TryGetValue(id, out var worker))
        {
            worker = new Worker(id);
            workers.Add(id, worker);
        }

        worker.Simulators = offer.Simulators;
        worker.IsLeaving = offer.Simulators == 0;
        worker.Offered = offer.Abilities;
        worker.Key = offer.Key;
        worker.Heard = now;
        worker.Stale.Clear();
        foreach (var number in offer.Leases)
        {
            if (Find(id, number) is { } lease)
                lease.Renewed = now;
            else
                worker.Stale.Add(number);
        }

        if (worker.IsLeaving && worker.Leases > 0)
        {
            foreach (var lease in LeasesOf(worker))
                lease.IsUnclaimed = !offer.Leases.Contains(lease.Number);
        }

        return worker.Stale;
    }

    public Lease? Find(string id, long number) =>
        leases.TryGetValue(number, out var lease) && lease.Worker.Id == id ? lease : null;

    public Lease Grant(Worker worker, RunInFlight run, Batch? batch, TimeSpan now)
    {
        var lease = new Lease(NextNumber(), worker, run, batch, now);
        leases.Add(lease.Number, lease);
        batch?.Leases.Add(lease);
        worker.LastLease = lease.Number;
        worker.Leases++;
        run.Sweep.Leases++;
        run.Pace.LeaseGranted(now);
        return lease;
    }

    /// <summary>Null for a lease that has already ended, which makes a late or second answer harmless.</summary>
    public Lease? End(string id, long number, TimeSpan now)
    {
        if (Find(id, number) is not { } lease)
        {
            workers.GetValueOrDefault(id)?.Stale.Remove(number);
            return null;
        }

        leases.Remove(number);
        lease.Batch?.Leases.Remove(lease);
        lease.Worker.Leases--;
        lease.Run.Sweep.Leases--;
        lease.Run.Sweep.Served += now - lease.Granted;
        lease.Run.Pace.LeaseEnded(lease.Granted, now);
        return lease;
    }

    /// <summary>Stops counting on silent workers, and returns the leases that nobody has renewed.</summary>
    public List<Lease> Expired(TimeSpan now)
    {
        foreach (var worker in workers.Values.Where(worker => now - worker.Heard > leaseTime))
            worker.Simulators = 0;
        return [.. leases.Values.Where(lease => now - lease.Renewed > leaseTime)];
    }

    /// <summary>Stops counting on a worker, and returns its leases. One that has left is forgotten.</summary>
    public List<Lease> Lose(string id, bool left)
    {
        if (!workers.TryGetValue(id, out var worker))
            return [];
        worker.Simulators = 0;
        if (left)
            workers.Remove(id);
        return LeasesOf(worker);
    }

    private List<Lease> LeasesOf(Worker worker) => [.. leases.Values.Where(lease => lease.Worker == worker)];
}
