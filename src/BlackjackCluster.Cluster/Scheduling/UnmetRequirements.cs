namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>
/// Remembers which workers have failed to start a sweep's commands, because an interpreter or a module is missing
/// there. Each failure has a subject. That is the command's ability if the command cannot start at all, or a config's
/// id if only that config imports the missing module. A worker gets another try when the sweep is submitted again, or
/// when it restarts.
/// </summary>
internal sealed class UnmetRequirements
{
    private readonly Dictionary<(Worker Worker, string Subject), string> causes = [];
    private readonly Dictionary<string, HashSet<Worker>> haveRun = [];

    public bool Any => causes.Count > 0;

    public void Add(Worker worker, string subject, string cause) => causes[(worker, subject)] = cause;

    /// <summary>Notes that this worker has trained the run, which proves that its requirement can be met.</summary>
    public void NoteSuccess(Worker worker, RunInFlight run)
    {
        foreach (var subject in (string[])[run.Ability, run.Config.Id])
        {
            haveRun.TryAdd(subject, []);
            haveRun[subject].Add(worker);
        }
    }

    public void Clear()
    {
        causes.Clear();
        haveRun.Clear();
    }

    public bool CanRun(Worker worker, Requirement requirement) =>
        worker.Can(requirement.Ability) && CauseOf(worker, requirement) is null;

    public string? CauseAt(Worker worker) => causes.FirstOrDefault(unmet => unmet.Key.Worker == worker).Value;

    /// <summary>
    /// Why no worker can meet this requirement, or null if one may still do so. A worker that has met it before counts
    /// even while it is away, since it may come back.
    /// </summary>
    public string? CauseEverywhere(IEnumerable<Worker> workers, Requirement requirement)
    {
        if (workers.Any(worker => CanRun(worker, requirement)))
            return null;
        var (ability, config) = requirement;
        var subject =
            config is not null && workers.Any(worker => causes.ContainsKey((worker, config))) ? config : ability;
        var proven = haveRun.GetValueOrDefault(subject) ?? [];
        var concerned = workers.Where(worker => worker.Can(ability)).Concat(proven);
        var each = concerned.Select(worker => CauseOf(worker, requirement)).ToList();
        return each.Contains(null) ? null : each.FirstOrDefault();
    }

    private string? CauseOf(Worker worker, Requirement requirement) =>
        causes.GetValueOrDefault((worker, requirement.Ability))
        ?? causes.GetValueOrDefault((worker, requirement.Config ?? ""));
}
