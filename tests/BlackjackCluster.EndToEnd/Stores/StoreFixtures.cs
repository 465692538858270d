using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Stores;

/// <summary>
/// Stores that released versions wrote: a SQLite file, and a dump of PostgreSQL. Each has a finished sweep, a deleted
/// one, and <see cref="Interrupted"/> with three runs finished and a checkpoint of the fourth.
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

    /// <summary>Returns the name of a new database.</summary>
    public static string CopyTo(Postgres server, int format)
    {
        var database = server.NewDatabase();
        server.Execute(File.ReadAllText(PathOf(format, "sql")), database);
        return database;
    }

    private static string PathOf(int format, string extension) =>
        Path.Combine(AppContext.BaseDirectory, "Fixtures", $"released-format-{format}.{extension}");
}
