namespace BlackjackCluster.Cluster.Storage;

/// <summary>The tables of each store format. A format only adds tables, so migrating needs no ownership.</summary>
internal static class Schema
{
    /// <summary>The format that this program writes.</summary>
    public const int Current = 2;

    /// <summary>The tables whose rows belong to one sweep, by their <c>sweep</c> column.</summary>
    public static IReadOnlyList<string> SweepTables { get; } = ["bjc_runs", "bjc_files", "bjc_pieces", "bjc_proposals"];

    public static IReadOnlyList<string> AddedByFormat2 { get; } =
    ["bjc_journal", "bjc_files", "bjc_pieces", "bjc_proposals", "bjc_revoked_keys"];

    /// <summary>What a writer does with each table.</summary>
    public static IReadOnlyDictionary<string, string[]> Rights { get; } =
        new Dictionary<string, string[]>(
            SweepTables.ToDictionary(table => table, string[] (_) => ["SELECT", "INSERT", "UPDATE", "DELETE"])
        )
        {
            ["bjc_store"] = ["SELECT", "UPDATE"],
            ["bjc_journal"] = ["SELECT", "INSERT", "DELETE"],
            ["bjc_revoked_keys"] = ["SELECT", "INSERT"],
        };

    public static string Format1(Database database) =>
        $"""
            CREATE TABLE bjc_store (
                id INTEGER PRIMARY KEY, format INTEGER NOT NULL,
                term BIGINT NOT NULL, leader TEXT NOT NULL, expires BIGINT NOT NULL);
            INSERT INTO bjc_store VALUES (1, 1, 0, '', 0);
            CREATE TABLE bjc_runs (
                sweep TEXT NOT NULL, config TEXT NOT NULL, seed BIGINT NOT NULL, generations BIGINT NOT NULL,
                kind INTEGER NOT NULL, ev DOUBLE PRECISION NOT NULL, ev_greedy DOUBLE PRECISION NOT NULL,
                record {database.BlobType} NOT NULL, state {database.BlobType} NOT NULL,
                PRIMARY KEY (sweep, config, seed, generations))
            """;

    public static string Format2(Database database) =>
        $"""
            CREATE TABLE bjc_journal (
                sequence_number BIGINT PRIMARY KEY, manifest TEXT NOT NULL, message {database.BlobType} NOT NULL);
            CREATE TABLE bjc_files (
                sweep TEXT NOT NULL, digest TEXT NOT NULL, piece INTEGER NOT NULL, bytes {database.BlobType} NOT NULL,
                PRIMARY KEY (sweep, digest, piece));
            CREATE TABLE bjc_pieces (
                sweep TEXT NOT NULL, config TEXT NOT NULL, seed BIGINT NOT NULL, generations BIGINT NOT NULL,
                digest TEXT NOT NULL, piece INTEGER NOT NULL, bytes {database.BlobType} NOT NULL,
                PRIMARY KEY (sweep, config, seed, generations, digest, piece));
            CREATE TABLE bjc_proposals (
                sweep TEXT NOT NULL, search TEXT NOT NULL, number INTEGER NOT NULL,
                proposal {database.BlobType} NOT NULL,
                PRIMARY KEY (sweep, search, number));
            CREATE TABLE bjc_revoked_keys (key_id TEXT PRIMARY KEY);
            UPDATE bjc_store SET format = 2
            """;
}
