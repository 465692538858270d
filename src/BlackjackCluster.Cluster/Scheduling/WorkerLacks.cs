namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>
/// Which workers lack the interpreter or a module for a sweep's commands. A lack concerns a need, or only one config
/// where the module is imported later. It is forgotten when the sweep is submitted again, or the worker restarts.
/// </summary>
internal sealed class WorkerLacks
{
    private readonly Dictionary<(Worker Worker, string Subject), string> causes = [];
    private readonly Dictionary<string, HashSet<Worker>> haveRun = [];

    public bool Any => causes.Count > 0;

    public void Add(Worker worker, string subject, string cause) => causes[(worker, subject)] = cause;

    public void NoteSuccess(Worker worker, string need)
    {
        haveRun.TryAdd(need, []);
        haveRun[need].Add(worker);
    }

    public bool Lacks(Worker worker, string subject) => Any && causes.ContainsKey((worker, subject));

    public bool Lacks(Worker worker, RunInFlight run) => Lacks(worker, run.Need) || Lacks(worker, run.Config.Id);

    public string? CauseAt(Worker worker) => causes.FirstOrDefault(lack => lack.Key.Worker == worker).Value;

    /// <summary>
    /// The cause, if every worker that may run this lacks something for it. A worker that has run it before is waited
    /// for, even while it is away.
    /// </summary>
    public string? CauseEverywhere(IEnumerable<Worker> workers, string need, string? config = null)
    {
        var proven = haveRun.GetValueOrDefault(need) ?? [];
        var each = workers
            .Where(worker => worker.Can(need))
            .Union(proven)
            .Select(worker =>
                causes.GetValueOrDefault((worker, need)) ?? causes.GetValueOrDefault((worker, config ?? ""))
            )
            .ToList();
        return each.Contains(null) ? null : each.FirstOrDefault();
    }
}
