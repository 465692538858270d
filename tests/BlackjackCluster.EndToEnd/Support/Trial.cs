using System.Collections.Concurrent;
using System.Security.Cryptography;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Game;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.EndToEnd.Support;

/// <summary>The sweep that the tests run, and what its results must be.</summary>
internal static class Trial
{
    public const string Name = "trial";

    /// <summary>Half a second of work, or ten minutes of it under the brake.</summary>
    public const string Mixed = """
        name: trial
        seeds: 1..4
        optimizers:
          - {method: reinforce, hands: 1.2e5, batch: 600, shards: 12}
          - {method: spsa, hands: 2e5, pairs: 10, hands-per-side: 50}
          - {method: cem, hands: 2e5, population: 20, hands-per-member: 100}
        """;

    /// <summary>A Python script beside a built-in method, for a lab that uses learners.</summary>
    public const string WithScript = """
        name: trial
        seeds: 1..2
        rules: gymnasium
        optimizers:
          - {method: mine, command: [python3, loop.py], hands: 2e4, params: {resume: whole}}
          - {method: reinforce, hands: 1.2e5, batch: 600, shards: 12}
        """;

    private static readonly ConcurrentDictionary<string, Lazy<Task<SortedDictionary<string, string>>>> OneProcess = [];

    public static async Task AssertSameAsOneProcessAsync(string sweep, string folder)
    {
        var expected = await OneProcess.GetOrAdd(sweep, _ => new(() => RunInOneProcessAsync(sweep))).Value;
        Assert.Equal(expected, Hashes(folder));
    }

    /// <summary>One result for each run, and no checkpoint left over.</summary>
    public static void AssertStoredOnce(string location)
    {
        using var store = Store.Open(location, StoreAccess.Read);
        var expected = store.Results(Name).Runs.Select(run => (run.Config.Id, run.Seed, RowKind.Result));
        Assert.Equal(expected.Order(), store.Runs(Name).Rows().Select(row => (row.Config, row.Seed, row.Kind)).Order());
    }

    /// <summary>The hands that a SQLite store holds for the sweep, or 0 while it is still being made.</summary>
    public static long StoredHands(string path) =>
        CountIn(path, store =>
            store.ReadCatalog().Find(Name) is { } entry
                ? new SweepLedger(entry.Parse(), store.Runs(Name).Rows()).Runs.HandsDone
                : 0
        );

    /// <summary>Likewise its rows.</summary>
    public static long StoredRows(string path) => CountIn(path, store => store.Runs(Name).Rows().Count);

    private static long CountIn(string path, Func<Store, long> count)
    {
        try
        {
            using var store = Store.Open(path, StoreAccess.Read);
            return count(store);
        }
        catch (Exception error) when (error is BadInputException or IOException or System.Data.Common.DbException)
        {
            return 0;
        }
    }

    private static async Task<SortedDictionary<string, string>> RunInOneProcessAsync(string sweep)
    {
        using var lab = new Lab();
        await lab.RunAsync(
            "run",
            lab.Write("reference.yaml", sweep),
            "--threads",
            "1",
            "--placement",
            "whole",
            "--out",
            "reference"
        );
        var hashes = Hashes(lab.PathOf("reference"));
        Assert.Contains("runs.csv", hashes.Keys);
        Assert.Contains(hashes.Keys, name => name.StartsWith("policies", StringComparison.Ordinal));
        return hashes;
    }

    /// <summary>
    /// sweep.yaml and the report repeat the file, in which <c>shards</c> may differ. The manifest holds their hashes.
    /// </summary>
    public static SortedDictionary<string, string> Hashes(string folder) =>
        new(
            Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Where(file =>
                    Path.GetFileName(file) is not ("timings.csv" or "sweep.yaml" or "report.html" or ".bjc-manifest")
                )
                .ToDictionary(
                    file => Path.GetRelativePath(folder, file),
                    file => Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file)))
                )
        );
}
