using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Searching;

namespace BlackjackCluster.Sweeps.Planning;

/// <summary>
/// Moves a sweep's configs through its rungs and on to the fresh seeds, and so works out which runs need work. It does so
/// from the sweep file and the stored rows alone. The coordinator and the reports each build a ledger from the same rows,
/// so growing, resuming, halving and search cannot depend on the order in which results arrived.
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
        Runs = new RunStates(Sweep, rows);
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

    public RunStates Runs { get; }

    public SearchBook Searches { get; }

    public OutsideFileVersions OutsideFiles { get; } = new();

    /// <summary>Why the sweep's configs cannot be ranked however far they run, or null.</summary>
    public string? Failure => OutsideFiles.Conflict ?? axes.Find(axis => axis.IsKnownUnread(this))?.Message;

    /// <summary>Whether the only unfinished runs are those of outdated learners, which cannot be trained.</summary>
    public bool LacksOnlyOutdatedRuns =>
        Runs.LeftToTrain == 0
        && !IsFinished
        && Searches.Searches.All(progress => progress.Remaining == 0 || progress.Search.Start.IsOutdated);

    /// <summary>The number of runs that the sweep will have, if no further proposal repeats an earlier one.</summary>
    public int PlannedRuns => Sweep.RunsOfAllStages + (Searches.Remaining * Sweep.Seeds.Count) + runsToConfirm;

    public long PlannedHands => PlannedHandsByMethod.Values.Sum();

    public IReadOnlyDictionary<string, long> PlannedHandsByMethod { get; }

    public bool IsFinished => Runs.Done == PlannedRuns;

    /// <summary>The number of runs that need work and have not been taken.</summary>
    public int DueCount => untaken.Count;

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

    /// <summary>Takes note of a row that has been stored. Rows of other runs, and repeats, change nothing.</summary>
    public void Record(RunRow row)
    {
        if (rows.RunOf(row) is not { } run || Runs.AtTarget(run))
            return;
        Runs.Add(run, row);
        NoteFiles(Sweep.ConfigOf(run), row);
        if (!Runs.AtTarget(run))
            return;
        untaken.Remove(run);
        var config = Sweep.ConfigNumberOf(run);
        if (--states[config].RunsWaiting == 0)
            Arrive(config);
    }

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
        var ranked = Runs.BestFirst().Where(config => !Runs.StandingOf(config).Unscored);
        var best = ranked
            .Select(Sweep.ConfigAt)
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
        var config = Sweep.ConfigAt(number);
        states.Add(new ConfigState { Rung = rung });
        OutsideFiles.Admit(config, config.Command?.OutsideFiles ?? []);
        foreach (var row in Sweep.RunsOf(number).SelectMany(rows.Of))
            NoteFiles(config, row);
        Runs.AddConfig();
        Enter(number, rung);
    }

    /// <summary>Notes the unshipped files that a run has read. A failed run's do not count, since users edit them to fix it.</summary>
    private void NoteFiles(Config config, RunRow row) => OutsideFiles.Admit(config, row.Failed ? [] : row.OutsideFiles);

    private void Enter(int config, Rung rung)
    {
        var state = states[config];
        state.Rung = rung;
        Runs.Aim(config, RungRivals.TargetWithin(rung.Budget, Sweep.ConfigAt(config)), rung.IsLast);
        rung.Configs.Add(config);
        rung.Holds++;
        foreach (var run in Sweep.RunsOf(config).Where(run => !Runs.AtTarget(run)))
        {
            state.RunsWaiting++;
            if (Sweep.ConfigAt(config).IsOutdated)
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
            state.AtFirstRung = Runs.StandingToChooseBy(config);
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

        var survivors = new RungRivals(Sweep, rung.Configs, rung.Budget).Next(Runs.BestFirstToChooseBy(rung.Configs));
        foreach (var config in rung.Configs.Except(survivors.Configs))
            Runs.Stop(config, rung.Number);
        var next = Rung.After(rung, survivors);
        foreach (var config in survivors.Configs)
            Enter(config, next);
        Release(next);
    }

    private sealed class ConfigState
    {
        public required Rung Rung { get; set; }

        /// <summary>The number of its runs that have yet to reach the rung.</summary>
        public int RunsWaiting { get; set; }

        /// <summary>Its standing at the first rung, which is what searches learn from.</summary>
        public Standing? AtFirstRung { get; set; }
    }
}
