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

    public void NoteSuccess(Worker worker, RunInFlight run)
    {
        foreach (var subject in (string[])[run.Need, run.Config.Id])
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

    public bool CanRun(Worker worker, string need) => worker.Can(need) && !Lacks(worker, need);

    public bool CanRun(Worker worker, RunInFlight run) => CanRun(worker, run.Need) && !Lacks(worker, run.Config.Id);

    public string? CauseAt(Worker worker) => causes.FirstOrDefault(lack => lack.Key.Worker == worker).Value;

    /// <summary>
    /// The cause, if every worker that may run this lacks something for it. A worker that has run what they lack is
    /// waited for, even while it is away.
    /// </summary>
    public string? CauseEverywhere(IEnumerable<Worker> workers, string need, string? config = null)
    {
        if (workers.Any(worker => worker.Can(need) && CauseFor(worker) is null))
            return null;
        var lacked = config is not null && workers.Any(worker => Lacks(worker, config)) ? config : need;
        var proven = haveRun.GetValueOrDefault(lacked) ?? [];
        var each = workers.Where(worker => worker.Can(need)).Concat(proven).Select(CauseFor).ToList();
        return each.Contains(null) ? null : each.FirstOrDefault();

        string? CauseFor(Worker worker) =>
            causes.GetValueOrDefault((worker, need)) ?? causes.GetValueOrDefault((worker, config ?? ""));
    }

    private bool Lacks(Worker worker, string subject) => Any && causes.ContainsKey((worker, subject));
}
