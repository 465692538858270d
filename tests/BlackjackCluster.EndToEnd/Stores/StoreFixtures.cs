using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Cluster.Storage.Sqlite;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Stores;

/// <summary>
/// Stores that released versions wrote: a SQLite file, and a dump of PostgreSQL. Each has a finished sweep, a deleted
/// one, and <see cref="Interrupted"/> with three runs finished and a checkpoint of the fourth. Format 2 also has
/// the sweeps of Fixtures/format-2: a search, and a learner with a failed run and a checkpoint in pieces.
/// </summary>
internal static class StoreFixtures
{
    public const string Interrupted = """
        name: trial
        seeds: 1..2
        optimizers:
          - {method: reinforce, hands: 1e5, sharing: totals}
          - {method: q-learning, hands: 3e7}
        """;

    /// <summary>The least sweep there is.</summary>
    public const string Tiny = "{name: tiny, seeds: 1, optimizers: [{method: q-learning, hands: 1000}]}";

    public static string CopyToSqlite(Lab lab, int format)
    {
        File.Copy(PathOf(format, "db"), lab.PathOf("store.db"));
        return lab.PathOf("store.db");
    }

    /// <summary>Changes a SQLite store, and does not migrate it.</summary>
    public static void Execute(string path, string sql)
    {
        using var database = new SqliteDatabase(path, StoreAccess.Write);
        using var connection = database.Open();
        connection.Execute(sql);
    }

    /// <summary>Returns the name of a new database.</summary>
    public static string CopyTo(Postgres server, int format)
    {
        var database = server.NewDatabase();
        server.Execute(File.ReadAllText(PathOf(format, "sql")), database);
        return database;
    }

    /// <summary>A file that a sweep of format 2 was run from.</summary>
    public static string SourceOf(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", "format-2", name);

    /// <summary>
    /// Compares a results folder with what the release that wrote format 2 gave for this sweep. For <c>trial</c> that
    /// is once it has finished, and <c>grown</c> is the search with 18 samples.
    /// </summary>
    public static void AssertAsReleased(string sweep, string folder)
    {
        var released = File.ReadAllLines(PathOf(2, "csv")).Select(line => line.Split(',')).ToList();
        var written = File.ReadAllLines(Path.Combine(folder, "runs.csv")).Select(line => line.Split(',')).ToList();
        var columns = Array.ConvertAll(released[0][1..], name => Array.IndexOf(written[0], name));
        Assert.Equal(
            released.Where(row => row[0] == sweep).Select(row => string.Join(',', row[1..])).Order(),
            written.Skip(1).Select(row => string.Join(',', columns.Select(column => row[column]))).Order()
        );
    }

    private static string PathOf(int format, string extension) =>
        Path.Combine(AppContext.BaseDirectory, "Fixtures", $"released-format-{format}.{extension}");
}
