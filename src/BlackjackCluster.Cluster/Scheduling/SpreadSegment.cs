using BlackjackCluster.Cluster.Protocol;

namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>Consecutive units of one generation, which may be leased more than once.</summary>
internal sealed class Batch(SpreadSegment segment, int first, int count)
{
    public SpreadSegment Segment => segment;

    public int First => first;

    public int Count => count;

    public List<Lease> Leases { get; } = [];

    /// <summary>False once it has been answered, or its generation given up.</summary>
    public bool IsOpen => segment.Awaits(this);
}

/// <summary>A segment whose units are handed out, one generation at a time.</summary>
internal sealed class SpreadSegment(long number, RunInFlight run)
{
    /// <summary>Smaller batches would spend their time on round trips.</summary>
    private const double LeastBatchSeconds = 0.01;

    private const int MostCopies = 3;
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(50);

    private readonly List<Batch> open = [];
    private readonly HashSet<Worker> workersWithInputs = [];
    private List<UnitsDone> tallies = [];
    private int nextUnit;
    private double? secondsPerUnit;

    public long Number => number;

    public RunInFlight Run => run;

    /// <summary>The generation being evaluated, or null while the segment's actor plans or folds.</summary>
    public GenerationPlanned? Plan { get; private set; }

    /// <summary>Set once its checkpoint has been asked for.</summary>
    public bool Ending { get; private set; }

    public void Begin(GenerationPlanned plan)
    {
        Plan = Ending ? null : plan;
        nextUnit = 0;
        tallies = [];
        run.Units = plan.Units;
        secondsPerUnit ??= run.SecondsPerGeneration / plan.Units;
        workersWithInputs.Clear();
    }

    /// <summary>Gives up the current generation.</summary>
    public void End()
    {
        Plan = null;
        Ending = true;
        open.Clear();
    }

    /// <summary>
    /// Units that nobody is working on. Batches shrink toward the end, so that simulators finish together.
    /// </summary>
    public Batch? TakeUnleased(int simulators)
    {
        if (open.Find(batch => batch.Leases.Count == 0) is { } returned)
            return returned;
        if (Plan is null || nextUnit == Plan.Units)
            return null;
        var left = Plan.Units - nextUnit;
        var least = Math.Min(
            Math.Ceiling(LeastBatchSeconds / secondsPerUnit!.Value),
            Math.Ceiling((double)Plan.Units / simulators)
        );
        var batch = new Batch(this, nextUnit, (int)Math.Clamp(Math.Max(left / (2 * simulators), least), 1, left));
        nextUnit += batch.Count;
        open.Add(batch);
        return batch;
    }

    /// <summary>A batch that has taken twice its usual time, and is worth a copy on this idle worker.</summary>
    public Batch? Overdue(Worker idle, TimeSpan now)
    {
        return open.Find(batch => batch.Leases.Count < MostCopies && batch.Leases.TrueForAll(IsLateElsewhere));

        bool IsLateElsewhere(Lease lease)
        {
            var usualSeconds = secondsPerUnit * lease.Batch!.Count;
            return lease.Worker != idle && (now - lease.Granted - Patience).TotalSeconds > 2 * usualSeconds;
        }
    }

    public bool Awaits(Batch batch) => open.Contains(batch);

    public UnitsWork WorkFor(Lease lease, Batch batch)
    {
        var work = new UnitsWork
        {
            Lease = lease.Number,
            Run = run.Spec,
            Segment = number,
            Generation = Plan!.Generation,
            First = batch.First,
            Count = batch.Count,
        };
        if (workersWithInputs.Add(lease.Worker))
            work.UnitInputs = Plan.UnitInputs;
        return work;
    }

    /// <summary>The worker gave work back or was lost, so it may lack the unit inputs.</summary>
    public void ForgetInputsAt(Worker worker) => workersWithInputs.Remove(worker);

    /// <summary>False for a second answer to one batch, or one to a generation that is over.</summary>
    public bool Accept(Batch batch, UnitsDone done)
    {
        if (!open.Remove(batch))
            return false;
        tallies.Add(done);
        if (done.Seconds > 0 && double.IsFinite(done.Seconds))
            secondsPerUnit = 0.75 * secondsPerUnit + 0.25 * done.Seconds / batch.Count;
        return true;
    }

    /// <summary>The generation's tallies, once and only when every unit has been answered.</summary>
    public IReadOnlyList<UnitsDone>? TakeComplete()
    {
        if (Plan is null || nextUnit < Plan.Units || open.Count > 0)
            return null;
        Plan = null;
        return tallies;
    }
}
