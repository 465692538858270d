using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Planning;

/// <summary>A sweep's stored rows by run number. Runs are numbered as their configs are added.</summary>
internal sealed class RowTable
{
    /// <summary>For each seed, the stage that has it, and its place among that stage's seeds.</summary>
    private readonly Dictionary<long, (Stage Stage, int Place)> places = [];
    private readonly Stage search;
    private readonly Stage confirming;
    private readonly List<RunRow[]> rows = [];

    /// <summary>Each run's whole budget.</summary>
    private readonly List<long> budgets = [];

    public RowTable(Sweep sweep, IEnumerable<RunRow> stored)
    {
        search = StageOf(sweep.Seeds);
        confirming = StageOf(sweep.Confirming?.Seeds ?? []);
        foreach (
            var alike in stored
                .Where(row => places.ContainsKey(row.Seed))
                .GroupBy(row => (places[row.Seed].Stage, row.Config))
        )
            alike.Key.Stage.Unclaimed.Add(alike.Key.Config, [.. alike]);

        Stage StageOf(IReadOnlyList<long> seeds)
        {
            var stage = new Stage(seeds.Count);
            foreach (var (place, seed) in seeds.Index())
                places.Add(seed, (stage, place));
            return stage;
        }
    }

    /// <summary>The number of a config of the search, or null if it has not been added.</summary>
    public int? NumberOf(string configId) => search.FirstRunOf(configId) / search.Seeds;

    /// <summary>Null for a row of no run of this sweep.</summary>
    public int? RunOf(RunRow row) =>
        places.TryGetValue(row.Seed, out var seed) ? seed.Stage.FirstRunOf(row.Config) + seed.Place : null;

    public void AddConfig(string id, long budget) => AddRuns(search, id, budget);

    /// <summary>Adds a config's runs on the fresh seeds. No config of the search can follow.</summary>
    public void AddWinner(string id, long budget) => AddRuns(confirming, id, budget);

    /// <summary>As in the store, a row replaces any at its own place, and the run's earlier checkpoints.</summary>
    public void Add(int run, RunRow row)
    {
        rows[run] = [.. rows[run].Where(Stays), row];

        bool Stays(RunRow old) =>
            old.Progress > row.Progress || (old.Progress < row.Progress && old.Kind != RowKind.Checkpoint);
    }

    /// <summary>The run's rows, without those that are tied to another budget.</summary>
    public IEnumerable<RunRow> Of(int run) => rows[run].Where(row => Counts(run, row));

    /// <summary>The run's furthest row that is not past the target. A failure counts only at its own target.</summary>
    public RunRow? Furthest(int run, long target)
    {
        RunRow? furthest = null;
        foreach (var row in rows[run])
        {
            var fits = row.Failed ? row.Progress == target : row.Progress <= target;
            if (fits && Counts(run, row) && (furthest is null || row.Progress >= furthest.Value.Progress))
                furthest = row;
        }

        return furthest;
    }

    /// <summary>
    /// The store gives the furthest row up to a limit, whatever budget it is tied to. This is the limit that gives
    /// <see cref="Furthest"/>. It is the target where possible, so that a reader finds a checkpoint that is newer still.
    /// </summary>
    public long ReadLimit(int run, long target) =>
        Array.TrueForAll(rows[run], row => Counts(run, row)) ? target : Furthest(run, target)?.Progress ?? -1;

    private bool Counts(int run, RunRow row) => row.TiedBudget == 0 || row.TiedBudget == budgets[run];

    private void AddRuns(Stage stage, string id, long budget)
    {
        budgets.AddRange(Enumerable.Repeat(budget, stage.Seeds));
        stage.FirstRuns.Add(id, rows.Count);
        rows.AddRange(Enumerable.Repeat<RunRow[]>([], stage.Seeds));
        stage.Unclaimed.Remove(id, out var own);
        foreach (var row in own ?? [])
        {
            // The rows share one copy of the id.
            var run = RunOf(row)!.Value;
            rows[run] = [.. rows[run], row with { Config = id }];
        }
    }

    /// <summary>The search, or the stage that confirms its winners.</summary>
    private sealed class Stage(int seeds)
    {
        public int Seeds => seeds;

        public Dictionary<string, int> FirstRuns { get; } = [];

        /// <summary>The rows of configs that have not been added, as they may yet be proposed, or win.</summary>
        public Dictionary<string, RunRow[]> Unclaimed { get; } = [];

        public int? FirstRunOf(string configId) => FirstRuns.TryGetValue(configId, out var run) ? run : null;
    }
}
