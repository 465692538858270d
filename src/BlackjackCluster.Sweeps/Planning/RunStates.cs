using System.Runtime.InteropServices;
using BlackjackCluster.Analysis.Statistics;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Planning;

/// <summary>
/// Where each run of a sweep stands against its target, and how the configs rank by their runs. The
/// <see cref="SweepLedger"/> sets the targets.
/// </summary>
internal sealed class RunStates(Sweep sweep, RowTable rows)
{
    /// <summary>By config number.</summary>
    private readonly List<Goal> goals = [];

    /// <summary>Runs that need no more work: finished, pruned or failed.</summary>
    public int Done { get; private set; }

    public int Failed { get; private set; }

    public long HandsDone { get; private set; }

    /// <summary>The number of unfinished runs, without those of outdated learners, which cannot be trained.</summary>
    public int LeftToTrain { get; private set; }

    /// <summary>Begins to count the runs of the sweep's next config.</summary>
    public void AddConfig()
    {
        goals.Add(new Goal());
        CountRuns(goals.Count - 1, 1);
    }

    /// <summary>Sets the progress that a config's runs are to reach, and whether they end there.</summary>
    public void Aim(int config, long target, bool isLast) => Replace(config, new Goal(target, isLast));

    /// <summary>Ends a config at the rung with this number.</summary>
    public void Stop(int config, int rung)
    {
        var rungsShort = sweep.RunsOf(config).Any(CouldGoFurther) ? int.MaxValue - rung : 0;
        Replace(config, new Goal(goals[config].Target, IsLast: true, rungsShort));
    }

    public void Add(int run, RunRow row)
    {
        Count(run, -1);
        rows.Add(run, row);
        Count(run, 1);
        GoalOf(run).Standing = null;
    }

    /// <summary>The progress that a run is to reach at its current rung.</summary>
    public long Target(int run) => GoalOf(run).Target;

    /// <summary>The stored row that says where a run stands: the furthest that is not past its target.</summary>
    public RunRow? Current(int run) => rows.Furthest(run, Target(run));

    /// <inheritdoc cref="RowTable.ReadLimit"/>
    public long ReadLimit(int run) => rows.ReadLimit(run, Target(run));

    public bool AtTarget(int run) =>
        Current(run) is { Kind: not RowKind.Checkpoint } row && row.Progress == Target(run);

    public RunStatus StatusOf(int run)
    {
        if (!GoalOf(run).IsLast || !AtTarget(run))
            return RunStatus.Unfinished;
        if (!Current(run)!.Value.IsScored)
            return RunStatus.Failed;
        return CouldGoFurther(run) ? RunStatus.Pruned : RunStatus.Finished;
    }

    /// <summary>What ranks a run: the objective at this row, with the sign that makes less better.</summary>
    public double Loss(int run, RunRow row) =>
        sweep.Objective.LossOf(sweep.ConfigOf(run).Problem.ValueOf(sweep.Objective.Metric, row.Score));

    /// <summary>Config numbers, best first. Ties go by id, so the order in the file does not matter.</summary>
    public IEnumerable<int> BestFirst(IEnumerable<int>? among = null) =>
        InOrder(among ?? Enumerable.Range(0, sweep.Configs.Count), StandingOf);

    /// <summary>The numbers of the winners on fresh seeds once one has a score, and else of all configs.</summary>
    public IEnumerable<int> Headline() =>
        Enumerable.Range(sweep.Configs.Count, goals.Count - sweep.Configs.Count) is var confirmed
        && confirmed.Any(config => !StandingOf(config).Unscored)
            ? confirmed
            : Enumerable.Range(0, sweep.Configs.Count);

    public Standing StandingOf(int config) => goals[config].Standing ??= Judge(config);

    /// <summary>
    /// The standing that halving and search use. The bjc that ran outdated learners ignored whether a run was over its
    /// budget. Only the same choices lead back to their stored runs, so it is ignored for them here too.
    /// </summary>
    public Standing StandingToChooseBy(int config) =>
        sweep.Configs[config].IsOutdated ? StandingOf(config) with { OverBudget = false } : StandingOf(config);

    public IEnumerable<int> BestFirstToChooseBy(IEnumerable<int> among) => InOrder(among, StandingToChooseBy);

    /// <summary>Whether the run's target is short of its budget, and it is no script that has ended by itself.</summary>
    private bool CouldGoFurther(int run) =>
        Target(run) < sweep.ConfigOf(run).FinalProgress && Current(run) is not { HasEnded: true };

    private Goal GoalOf(int run) => goals[sweep.ConfigNumberOf(run)];

    private IEnumerable<int> InOrder(IEnumerable<int> among, Func<int, Standing> standingOf) =>
        among
            .OrderBy(config => standingOf(config).Order)
            .ThenBy(config => sweep.ConfigAt(config).Id, StringComparer.Ordinal);

    private Standing Judge(int config)
    {
        List<double> reached = [];
        List<double> underWay = [];
        var failed = 0;
        var isOverBudget = false;
        foreach (var run in sweep.RunsOf(config))
        {
            if (Current(run) is not { } row)
                continue;
            if (row.IsScored)
                (AtTarget(run) ? reached : underWay).Add(Loss(run, row));
            else if (AtTarget(run))
                failed++;
            isOverBudget |= !row.Failed && !row.HasEnded && Standing.IsOverBudget(row.Reached, Target(run));
        }

        var losses = reached.Count > 0 ? reached : underWay;
        var loss = losses.Count == 0 ? 0 : Averages.InterquartileMean(CollectionsMarshal.AsSpan(losses));
        return new Standing(
            losses.Count == 0,
            failed,
            goals[config].RungsShort,
            reached.Count == 0,
            loss,
            isOverBudget
        );
    }

    private void Replace(int config, Goal goal)
    {
        CountRuns(config, -1);
        goals[config] = goal;
        CountRuns(config, 1);
    }

    private void CountRuns(int config, int sign)
    {
        foreach (var run in sweep.RunsOf(config))
            Count(run, sign);
    }

    private void Count(int run, int sign)
    {
        var status = StatusOf(run);
        Done += status == RunStatus.Unfinished ? 0 : sign;
        LeftToTrain += status == RunStatus.Unfinished && !sweep.ConfigOf(run).IsOutdated ? sign : 0;
        Failed += status == RunStatus.Failed ? sign : 0;
        if (Current(run) is { Failed: false } row)
            HandsDone += sign * row.Progress * sweep.ConfigOf(run).HandsPerGeneration;
    }

    /// <summary>How far a config's runs are to go.</summary>
    private sealed record Goal(long Target = 0, bool IsLast = false, int RungsShort = 0)
    {
        /// <summary>A cache, which each new row of the config clears.</summary>
        public Standing? Standing { get; set; }
    }
}
