namespace BlackjackCluster.Cluster.Storage.Databases;

/// <summary>The tables of the store. A new format only adds tables, so migrating needs no ownership.</summary>
internal static class Schema
{
    /// <summary>The format that this program writes.</summary>
    public const int Current = 3;

    /// <summary>The tables whose rows belong to one sweep, by their <c>sweep</c> column.</summary>
    public static IReadOnlyList<string> SweepTables { get; } =
    ["bjc_runs", "bjc_summaries", "bjc_files", "bjc_pieces", "bjc_proposals"];

    /// <summary>What a writer does with each table.</summary>
    public static IReadOnlyDictionary<string, string[]> Rights { get; } =
        new Dictionary<string, string[]>(
            SweepTables.ToDictionary(table => table, string[] (_) => ["SELECT", "INSERT", "UPDATE", "DELETE"])
        )
        {
            ["bjc_store"] = ["SELECT", "UPDATE"],
            ["bjc_events"] = ["SELECT", "INSERT", "UPDATE"],
            ["bjc_revoked_keys"] = ["SELECT", "INSERT"],
        };

    /// <summary>The columns of each table, given the database's name for a column of bytes.</summary>
    public static Dictionary<string, string> Tables(string blob) =>
        new()
        {
            ["bjc_store"] = """
                id INTEGER PRIMARY KEY, format INTEGER NOT NULL,
                term BIGINT NOT NULL, leader TEXT NOT NULL, expires BIGINT NOT NULL
                """,

            // Akka.Persistence.Sql writes this one, and names its columns.
            ["bjc_events"] = $"""
                sequence_number BIGINT PRIMARY KEY, manifest TEXT, message {blob},
                persistence_id TEXT, identifier INTEGER, created BIGINT, deleted BOOLEAN
                """,
            ["bjc_runs"] = $"""
                sweep TEXT NOT NULL, config TEXT NOT NULL, seed BIGINT NOT NULL, generations BIGINT NOT NULL,
                kind INTEGER NOT NULL, ev DOUBLE PRECISION NOT NULL, ev_greedy DOUBLE PRECISION NOT NULL,
                record {blob} NOT NULL, state {blob} NOT NULL,
                PRIMARY KEY (sweep, config, seed, generations)
                """,
            ["bjc_summaries"] = $"""
                sweep TEXT NOT NULL, config TEXT NOT NULL, seed BIGINT NOT NULL, generations BIGINT NOT NULL,
                summary {blob} NOT NULL,
                PRIMARY KEY (sweep, config, seed, generations)
                """,
            ["bjc_files"] = $"""
                sweep TEXT NOT NULL, digest TEXT NOT NULL, piece INTEGER NOT NULL, bytes {blob} NOT NULL,
                PRIMARY KEY (sweep, digest, piece)
                """,
            ["bjc_pieces"] = $"""
                sweep TEXT NOT NULL, config TEXT NOT NULL, seed BIGINT NOT NULL, generations BIGINT NOT NULL,
                digest TEXT NOT NULL, piece INTEGER NOT NULL, bytes {blob} NOT NULL,
                PRIMARY KEY (sweep, config, seed, generations, digest, piece)
                """,
            ["bjc_proposals"] = $"""
                sweep TEXT NOT NULL, search TEXT NOT NULL, number INTEGER NOT NULL, proposal {blob} NOT NULL,
                PRIMARY KEY (sweep, search, number)
                """,
            ["bjc_revoked_keys"] = "key_id TEXT PRIMARY KEY",
        };
}
