using System.Runtime.InteropServices;
using BlackjackCluster.Analysis.Statistics;
using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Searching;

namespace BlackjackCluster.Sweeps.Planning;

/// <summary>
/// Works out which runs of a sweep are finished, which need work, and how its configs rank. It does so from the sweep
/// file and the stored rows alone. The coordinator and the reports each build a ledger from the same rows, so growing,
/// resuming, halving and search cannot depend on the order in which results arrived.
/// </summary>
internal sealed class SweepLedger
{
    private readonly List<Config> configs = [];

    /// <summary>The configs that run on fresh seeds. Their numbers follow those of the search's configs.</summary>
    private readonly List<Config> winners = [];

    private readonly List<ConfigState> states = [];
    private readonly Dictionary<(string, string, Problem), Rung> firstRungs = [];
    private readonly RowTable rows;
    private readonly List<UnreadAxis> axes;
    private readonly Queue<int> due = [];

    /// <summary>
    /// The runs in <see cref="due"/> that still need work. A run can finish while it is in the queue, as when a row
    /// arrives from work that began before this ledger was built.
    /// </summary>
    private readonly HashSet<int> untaken = [];

    /// <summary>The number of unfinished runs, without those of outdated learners, which cannot be trained.</summary>
    private int runsLeft;

    /// <summary>The number of groups of rivals whose last rung is not over.</summary>
    private int rivalsLeft;

    /// <summary>The number of runs on fresh seeds that will be added when the search is over.</summary>
    private int runsToConfirm;

    /// <param name="sweep">The sweep as its file gives it.</param>
    /// <param name="stored">The sweep's stored rows, with the scores of its <see cref="Sweep.Measure"/>.</param>
    /// <param name="proposals">The sweep's stored proposals.</param>
    /// <param name="proposesHere">
    /// Whether to make missing proposals at once, on this thread. Searches then go one after another, so the configs
    /// are in a fixed order.
    /// </param>
    public SweepLedger(
        Sweep sweep,
        IEnumerable<RunRow> stored,
        IEnumerable<Proposal>? proposals = null,
        bool proposesHere = false
    )
    {
        var confirming = sweep.Confirming is null
            ? null
            : sweep.Confirming with
            {
                Configs = winners,
                Listed = winners,
            };
        Sweep = sweep with { Configs = configs, Confirming = confirming };
        runsToConfirm = sweep.Confirming?.RunCount ?? 0;
        PlannedHandsByMethod = RungRivals.PlannedHandsByMethod(sweep);
        rows = new RowTable(sweep, stored);
        axes = [.. UnreadAxis.CandidatesOf(sweep)];
        Searches = new SearchBook(proposals ?? [], Admit, config => states[config].AtFirstRung?.AsResult(), Release);

        // A problem may have to be solved before it gives its first value. That happens here, on the thread that reads
        // the store, so that no later call holds up the dispatcher.
        foreach (var config in sweep.Configs.DistinctBy(config => config.Problem))
            config.Problem.ValueOf(sweep.Objective.Metric, source: 0);

        var searches = sweep.Searches.ToLookup(search => RungRivals.RivalsOf(search.Start));
        var listed = sweep.Listed.ToLookup(RungRivals.RivalsOf);
        foreach (var rivals in listed.Select(group => group.Key).Union(searches.Select(group => group.Key)))
            firstRungs[rivals] = Rung.First(sweep.Pruner, [.. listed[rivals]], [.. searches[rivals]]);
        rivalsLeft = firstRungs.Count;
        foreach (var config in sweep.Listed)
            Admit(config);
        foreach (var search in sweep.Searches)
        {
            Searches.Start(search);
            if (proposesHere)
                Searches.ProposeHere();
        }

        foreach (var rung in firstRungs.Values)
            Release(rung);
    }

    /// <summary>The sweep with the configs known so far. Searches only append configs, so no run's number changes.</summary>
    public Sweep Sweep { get; }

    public SearchBook Searches { get; }

    public OutsideFileVersions OutsideFiles { get; } = new();

    /// <summary>Why the sweep's configs cannot be ranked however far they run, or null.</summary>
    public string? Failure => OutsideFiles.Conflict ?? axes.Find(axis => axis.IsKnownUnread(this))?.Message;

    /// <summary>Whether the only unfinished runs are those of outdated learners, which cannot be trained.</summary>
    public bool LacksOnlyOutdatedRuns =>
        runsLeft == 0
        && !IsFinished
        && Searches.Searches.All(progress => progress.Remaining == 0 || progress.Search.Start.IsOutdated);

    /// <summary>The number of runs that the sweep will have, if no further proposal repeats an earlier one.</summary>
    public int PlannedRuns => Sweep.RunsOfAllStages + (Searches.Remaining * Sweep.Seeds.Count) + runsToConfirm;

    public long PlannedHands => PlannedHandsByMethod.Values.Sum();

    public IReadOnlyDictionary<string, long> PlannedHandsByMethod { get; }

    /// <summary>Runs that need no more work: finished, pruned or failed.</summary>
    public int RunsDone { get; private set; }

    public int RunsFailed { get; private set; }

    public long HandsDone { get; private set; }

    public bool IsFinished => RunsDone == PlannedRuns;

    /// <summary>The number of runs that need work and have not been taken.</summary>
    public int DueCount => untaken.Count;

    private int FreshSeeds => Sweep.Confirming!.Seeds.Count;

    /// <summary>Takes a run that needs work. It is due again only if a later rung keeps it.</summary>
    public bool TryTakeDue(out int run)
    {
        while (due.TryDequeue(out run))
        {
            if (untaken.Remove(run))
                return true;
        }

        return false;
    }

    /// <summary>The progress that a run is to reach at its current rung.</summary>
    public long Target(int run) => StateOf(run).Target;

    /// <summary>The stored row that says where a run stands: the furthest that is not past its target.</summary>
    public RunRow? Current(int run) => rows.Furthest(run, Target(run));

    /// <inheritdoc cref="RowTable.ReadLimit"/>
    public long ReadLimit(int run) => rows.ReadLimit(run, Target(run));

    public bool AtTarget(int run) =>
        Current(run) is { Kind: not RowKind.Checkpoint } row && row.Progress == Target(run);

    public RunStatus StatusOf(int run)
    {
        if (!StateOf(run).GoesNoFurther || !AtTarget(run))
            return RunStatus.Unfinished;
        if (!Current(run)!.Value.IsScored)
            return RunStatus.Failed;
        return CouldGoFurther(run) ? RunStatus.Pruned : RunStatus.Finished;
    }

    /// <summary>Takes note of a row that has been stored. Rows of other runs, and repeats, change nothing.</summary>
    public void Record(RunRow row)
    {
        if (rows.RunOf(row) is not { } run || AtTarget(run))
            return;
        Count(run, -1);
        rows.Add(run, row);
        NoteFiles(Sweep.ConfigOf(run), row);
        Count(run, 1);
        var state = StateOf(run);
        state.Standing = null;
        if (!AtTarget(run))
            return;
        untaken.Remove(run);
        if (--state.RunsWaiting == 0)
            Arrive(NumberOf(run));
    }

    /// <summary>Config numbers, best first. Ties go by id, so the order in the file does not matter.</summary>
    public IEnumerable<int> BestFirst(IEnumerable<int>? among = null) =>
        InOrder(among ?? Enumerable.Range(0, configs.Count), StandingOf);

    /// <summary>The numbers of the winners on fresh seeds once one has a score, and else of all configs.</summary>
    public IEnumerable<int> Headline() =>
        Enumerable.Range(configs.Count, winners.Count) is var confirmed
        && confirmed.Any(config => !StandingOf(config).Unscored)
            ? confirmed
            : Enumerable.Range(0, configs.Count);

    public Standing StandingOf(int config) => states[config].Standing ??= Judge(config);

    public IEnumerable<int> RunsOf(int config) =>
        config < configs.Count
            ? Enumerable.Range(config * Sweep.Seeds.Count, Sweep.Seeds.Count)
            : Enumerable.Range(Sweep.RunCount + ((config - configs.Count) * FreshSeeds), FreshSeeds);

    /// <summary>The config with this number, which may be a winner's on the fresh seeds.</summary>
    public Config ConfigAt(int number) => number < configs.Count ? configs[number] : winners[number - configs.Count];

    /// <summary>What ranks a run: the objective at this row, with the sign that makes less better.</summary>
    public double Loss(int run, RunRow row) =>
        Sweep.Objective.LossOf(Sweep.ConfigOf(run).Problem.ValueOf(Sweep.Objective.Metric, row.Score));

    public IReadOnlyList<SearchResult> SearchResults()
    {
        return [.. Searches.Searches.Select(search => new SearchResult(search.Search, [.. TrialsOf(search)]))];

        IEnumerable<SearchTrial> TrialsOf(SearchProgress search) =>
            from trial in search.Configs.Index()
            let standing = states[trial.Item].AtFirstRung

            select new SearchTrial(
                trial.Index,
                configs[trial.Item],
                search.Points[trial.Index],
                standing?.AsResult().Loss,
                standing?.OverBudget ?? false
            );
    }

    /// <summary>Whether the run's target is short of its budget, and it is no script that has ended by itself.</summary>
    private bool CouldGoFurther(int run) =>
        Target(run) < Sweep.ConfigOf(run).FinalProgress && Current(run) is not { HasEnded: true };

    private ConfigState StateOf(int run) => states[NumberOf(run)];

    /// <summary>The number of a run's config.</summary>
    private int NumberOf(int run) =>
        run < Sweep.RunCount ? run / Sweep.Seeds.Count : configs.Count + ((run - Sweep.RunCount) / FreshSeeds);

    private IEnumerable<int> InOrder(IEnumerable<int> among, Func<int, Standing> standingOf) =>
        among.OrderBy(config => standingOf(config).Order).ThenBy(config => ConfigAt(config).Id, StringComparer.Ordinal);

    /// <summary>
    /// The standing that halving and search use. The bjc that ran outdated learners ignored whether a run was over its
    /// budget. Only the same choices lead back to their stored runs, so it is ignored for them here too.
    /// </summary>
    private Standing StandingToChooseBy(int config) =>
        configs[config].IsOutdated ? StandingOf(config) with { OverBudget = false } : StandingOf(config);

    private Standing Judge(int config)
    {
        List<double> reached = [];
        List<double> underWay = [];
        var failed = 0;
        var isOverBudget = false;
        foreach (var run in RunsOf(config))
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
            states[config].RungsShort,
            reached.Count == 0,
            loss,
            isOverBudget
        );
    }

    /// <summary>Enters a config at its first rung, unless it is here already. Returns its number.</summary>
    private int Admit(Config config)
    {
        if (rows.NumberOf(config.Id) is { } known)
            return known;
        var number = configs.Count;
        var rung = firstRungs[RungRivals.RivalsOf(config)];
        configs.Add(config);
        rows.AddConfig(config.Id, config.Hands);
        Start(number, rung);
        return number;
    }

    /// <summary>The search is over, so each contender's best config goes on to the fresh seeds.</summary>
    private void Confirm()
    {
        runsToConfirm = 0;
        if (Failure is not null)
            return;
        var ranked = BestFirst().Where(config => !StandingOf(config).Unscored);
        var best = ranked
            .Select(ConfigAt)
            .DistinctBy(config => config.Contender)
            .ToDictionary(config => config.Contender);

        // Nobody releases this rung's first hold, so nothing follows it.
        var rung = new Rung(int.MaxValue, double.PositiveInfinity, IsLast: true);
        foreach (var contender in Sweep.Contenders.Where(best.ContainsKey))
        {
            winners.Add(best[contender].With(Sweep.ConfirmingHands));
            rows.AddWinner(winners[^1].Id, winners[^1].Hands);
            Start(states.Count, rung);
        }
    }

    private void Start(int number, Rung rung)
    {
        var config = ConfigAt(number);
        states.Add(new ConfigState { Rung = rung });
        OutsideFiles.Admit(config, config.Command?.OutsideFiles ?? []);
        foreach (var row in RunsOf(number).SelectMany(rows.Of))
            NoteFiles(config, row);
        CountRuns(number, 1);
        Enter(number, rung);
    }

    /// <summary>Notes the unshipped files that a run has read. A failed run's do not count, since users edit them to fix it.</summary>
    private void NoteFiles(Config config, RunRow row) => OutsideFiles.Admit(config, row.Failed ? [] : row.OutsideFiles);

    private void Enter(int config, Rung rung)
    {
        var state = states[config];
        CountRuns(config, -1);
        state.Rung = rung;
        state.Target = RungRivals.TargetWithin(rung.Budget, ConfigAt(config));
        state.GoesNoFurther = rung.IsLast;
        state.Standing = null;
        CountRuns(config, 1);

        rung.Configs.Add(config);
        rung.Holds++;
        foreach (var run in RunsOf(config).Where(run => !AtTarget(run)))
        {
            state.RunsWaiting++;
            if (ConfigAt(config).IsOutdated)
                continue;
            due.Enqueue(run);
            untaken.Add(run);
        }

        if (state.RunsWaiting == 0)
            Arrive(config);
    }

    /// <summary>Called when the last of a config's runs has reached the config's rung.</summary>
    private void Arrive(int config)
    {
        var state = states[config];
        if (state.Rung.Number == 0 && Sweep.Searches.Count > 0)
        {
            state.AtFirstRung = StandingToChooseBy(config);
            Searches.OnResult(config);
        }

        Release(state.Rung);
    }

    private void Release(Search completed) => Release(firstRungs[RungRivals.RivalsOf(completed.Start)]);

    /// <summary>Removes one of a rung's <see cref="Rung.Holds"/>. After the last, its best configs go on to the next rung.</summary>
    private void Release(Rung rung)
    {
        if (--rung.Holds > 0)
            return;
        if (rung.IsLast)
        {
            if (--rivalsLeft == 0 && Sweep.Confirming is not null)
                Confirm();
            return;
        }

        var survivors = new RungRivals(Sweep, rung.Configs, rung.Budget).Next(
            InOrder(rung.Configs, StandingToChooseBy)
        );
        foreach (var config in rung.Configs.Except(survivors.Configs))
            Stop(config);
        var next = Rung.After(rung, survivors);
        foreach (var config in survivors.Configs)
            Enter(config, next);
        Release(next);
    }

    private void Stop(int config)
    {
        var state = states[config];
        var isShort = RunsOf(config).Any(CouldGoFurther);
        CountRuns(config, -1);
        state.GoesNoFurther = true;
        state.RungsShort = isShort ? int.MaxValue - state.Rung.Number : 0;
        state.Standing = null;
        CountRuns(config, 1);
    }

    private void CountRuns(int config, int sign)
    {
        foreach (var run in RunsOf(config))
            Count(run, sign);
    }

    private void Count(int run, int sign)
    {
        var status = StatusOf(run);
        RunsDone += status == RunStatus.Unfinished ? 0 : sign;
        runsLeft += status == RunStatus.Unfinished && !Sweep.ConfigOf(run).IsOutdated ? sign : 0;
        RunsFailed += status == RunStatus.Failed ? sign : 0;
        if (Current(run) is { Failed: false } row)
            HandsDone += sign * row.Progress * Sweep.ConfigOf(run).HandsPerGeneration;
    }

    private sealed class ConfigState
    {
        public required Rung Rung { get; set; }

        public long Target { get; set; }

        /// <summary>The number of its runs that have yet to reach the target.</summary>
        public int RunsWaiting { get; set; }

        public bool GoesNoFurther { get; set; }

        public int RungsShort { get; set; }

        /// <summary>A cache, which every change to the config clears.</summary>
        public Standing? Standing { get; set; }

        /// <summary>Its standing at the first rung, which is what searches learn from.</summary>
        public Standing? AtFirstRung { get; set; }
    }
}
