using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Cluster.Coordination;

/// <summary>What the leader answers when it is asked how things stand.</summary>
internal static class Overviews
{
    /// <summary>
    /// Only the sweep that was asked about keeps its notices, so that a long history still fits a message.
    /// </summary>
    public static Overview Of(
        Overview totals,
        SweepBoard board,
        LeaseBook book,
        long reissued,
        string asked,
        TimeSpan now
    )
    {
        var overview = totals.Clone();
        overview.LeasesReissued = reissued;
        var leases = book.Leases.ToLookup(lease => lease.Worker);
        overview.Nodes.AddRange(book.Workers.Select(worker => LoadOf(worker, leases[worker], board, now)));
        var waiting = board.Active.ToDictionary(sweep => sweep.Name, sweep => WaitingFor(sweep, book));
        foreach (var progress in board.Progress(now).Select(progress => progress.Clone()))
        {
            if (waiting.GetValueOrDefault(progress.Name) is { } reason)
                progress.Waiting = reason;
            if (progress.Name != asked)
                progress.Notices.Clear();
            overview.Sweeps.Add(progress);
        }

        return overview;
    }

    /// <summary>A spread run counts between its generations too, when it holds no lease.</summary>
    public static RunningRuns RunningRuns(string sweep, SweepBoard board, LeaseBook book)
    {
        var spread = board.Active.SelectMany(active => active.Spreading).Select(segment => segment.Run);
        var runs = book.Leases.Select(lease => lease.Run).Union(spread).Where(run => run.Sweep.Name == sweep);
        return new RunningRuns
        {
            Runs = { runs.Select(run => new RunningRun { Config = run.Config.Id, Seed = run.Seed }) },
        };
    }

    private static string? WaitingFor(ActiveSweep sweep, LeaseBook book)
    {
        if (sweep.State != SweepState.Running)
            return null;
        if (book.Simulators == 0)
            return "a worker";
        foreach (var requirement in sweep.Ready.Select(run => run.Requirement).Concat(sweep.Unstarted.Requirements))
        {
            var able = book.Workers.Where(worker => sweep.Unmet.CanRun(worker, requirement));
            if (able.FirstOrDefault() is not { } first)
                return Abilities.Describe(requirement.Ability);
            if (able.All(worker => worker.MachineFault is not null))
                return $"a worker in working order. {first.Id}: {first.MachineFault}";
        }

        var idle = book.Workers.Sum(worker => Math.Max(0, worker.Simulators - worker.Leases));
        var hasWork = sweep.Ready.Count + sweep.Unstarted.Count + sweep.Loading > 0;
        return idle > 0 && !hasWork && sweep.Ledger.Searches.WaitsForResults
            ? $"earlier trials: the search's window leaves {Plural.Of(idle, "simulator")} idle"
            : null;
    }

    /// <summary>
    /// A learner may return no checkpoint for minutes, during which the worker's count of hands stands still. The pace
    /// of the methods that it works on then stands in.
    /// </summary>
    private static double SpeedOf(Worker worker, IEnumerable<Lease> leases, TimeSpan now)
    {
        var counted = worker.Rate.PerSecond(now, worker.HandsDone);
        return counted > 0 && leases.All(lease => lease.Run.Config.Command is null)
            ? counted
            : leases.Sum(lease => lease.Run.Pace.HandsPerSimulatorSecond ?? 0);
    }

    private static NodeLoad LoadOf(Worker worker, IEnumerable<Lease> leases, SweepBoard board, TimeSpan now) =>
        new()
        {
            Address = worker.Id,
            Simulators = worker.Simulators,
            Busy = worker.Leases,
            UnitsDone = worker.UnitsDone,
            HandsDone = worker.HandsDone,
            HandsPerSecond = SpeedOf(worker, leases, now),
            SetAside = worker.SetAsideFor
                ?? worker.MachineFault
                ?? board.Active.Select(sweep => sweep.Unmet.CauseAt(worker)).Max()
                ?? "",
        };
}
