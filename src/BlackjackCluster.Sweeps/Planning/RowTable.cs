using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Planning;

/// <summary>A sweep's stored rows by run number. Configs are numbered as they are added.</summary>
internal sealed class RowTable(IReadOnlyList<long> seeds, IEnumerable<RunRow> stored)
{
    private readonly Dictionary<long, int> seedNumbers = seeds
        .Index()
        .ToDictionary(seed => seed.Item, seed => seed.Index);
    private readonly Dictionary<string, int> configNumbers = [];
    private readonly List<RunRow[]> rows = [];

    /// <summary>The rows of configs that have not been added, as a search may yet propose them.</summary>
    private readonly Dictionary<string, RunRow[]> unclaimed = stored
        .GroupBy(row => row.Config)
        .ToDictionary(config => config.Key, config => config.ToArray());

    public int? NumberOf(string configId) => configNumbers.TryGetValue(configId, out var number) ? number : null;

    /// <summary>Null for a row of no run of this sweep.</summary>
    public int? RunOf(RunRow row) =>
        seedNumbers.TryGetValue(row.Seed, out var seed) ? (NumberOf(row.Config) * seeds.Count) + seed : null;

    public void AddConfig(string id)
    {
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

    public IReadOnlyList<RunRow> Of(int run) => rows[run];

    /// <summary>The run's furthest row that is not past the target. A failure counts only at its own target.</summary>
    public RunRow? Furthest(int run, long target)
    {
        RunRow? furthest = null;
        foreach (var row in rows[run])
        {
            var counts = row.Failed ? row.Progress == target : row.Progress <= target;
            if (counts && (furthest is null || row.Progress >= furthest.Value.Progress))
                furthest = row;
        }

        return furthest;
    }
}
