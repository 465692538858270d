using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Planning;

/// <summary>A sweep's stored rows by run number. Configs are numbered as they are added.</summary>
internal sealed class RowTable(IReadOnlyList<long> seeds, IEnumerable<RunRow> stored)
{
    private readonly Dictionary<long, int> seedNumbers = seeds
        .Index()
        .ToDictionary(seed => seed.Item, seed => seed.Index);
    private readonly Dictionary<string, int> configNumbers = [];
    private readonly List<long> budgets = [];
    private readonly List<RunRow[]> rows = [];

    /// <summary>The rows of configs that have not been added, as a search may yet propose them.</summary>
    private readonly Dictionary<string, RunRow[]> unclaimed = stored
        .GroupBy(row => row.Config)
        .ToDictionary(config => config.Key, config => config.ToArray());

    public int? NumberOf(string configId) => configNumbers.TryGetValue(configId, out var number) ? number : null;

    /// <summary>Null for a row of no run of this sweep.</summary>
    public int? RunOf(RunRow row) =>
        seedNumbers.TryGetValue(row.Seed, out var seed) ? (NumberOf(row.Config) * seeds.Count) + seed : null;

    public void AddConfig(string id, long budget)
    {
        budgets.Add(budget);
        configNumbers.Add(id, configNumbers.Count);
        rows.AddRange(Enumerable.Repeat<RunRow[]>([], seeds.Count));
        unclaimed.Remove(id, out var own);
        foreach (var row in own ?? [])
        {
            // The rows share one copy of the id.
            if (RunOf(row) is { } run)
                rows[run] = [.. rows[run], row with { Config = id }];
        }
    }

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

    private bool Counts(int run, RunRow row) => row.TiedBudget == 0 || row.TiedBudget == budgets[run / seeds.Count];
}
