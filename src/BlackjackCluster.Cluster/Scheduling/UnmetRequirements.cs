namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>
/// Which workers lack the interpreter or a module for a sweep's commands. A lack concerns a need, or only one config
/// where the module is imported later. It is forgotten when the sweep is submitted again, or the worker restarts.
/// </summary>
internal sealed class UnmetRequirements
{
    private readonly Dictionary<(Worker Worker, string Subject), string> causes = [];
    private readonly Dictionary<string, HashSet<Worker>> haveRun = [];

    public bool Any => causes.Count > 0;

    public void Add(Worker worker, string subject, string cause) => causes[(worker, subject)] = cause;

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
    /// The cause, if every worker that may run this lacks something for it. A worker that has run what they lack is
    /// waited for, even while it is away.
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
