using System.Data.Common;
using BlackjackCluster.Game;
using BlackjackCluster.Sweeps;

namespace BlackjackCluster.Cluster;

/// <summary>
/// An open store. The coordinator's Akka journal holds the sweeps, <c>bjc_runs</c> their checkpoints and results,
/// and <c>bjc_store</c> the format and who leads.
/// </summary>
internal sealed class Store(Database database) : IDisposable
{
    public const int Format = 1;

    private Sweep? lastParsed;

    public Database Database => database;

    public LeaderLease Lease { get; } = new(database);

    public static Store Open(string location, StoreAccess access)
    {
        var store = new Store(Database.For(location, access));
        try
        {
            store.Prepare(access);
            return store;
        }
        catch (Exception error)
        {
            store.Dispose();
            if (error is DbException)
                throw new IOException($"The store {store.Database} cannot be used: {error.Message}", error);
            throw;
        }
    }

    /// <summary>Makes the tables if they are missing and may be made, checks the format, and tries a write.</summary>
    private void Prepare(StoreAccess access)
    {
        using var connection = database.Open();
        if (!database.HasTable(connection, "bjc_store"))
        {
            if (access != StoreAccess.Create)
                throw new BadInputException(
                    $"--store {database} holds no sweeps. Name the store that the sweep was run with."
                );
            database.Create(
                connection,
                $"""
                CREATE TABLE IF NOT EXISTS bjc_store (
                    id INTEGER PRIMARY KEY, format INTEGER NOT NULL, term BIGINT NOT NULL, leader TEXT NOT NULL, expires BIGINT NOT NULL);
                INSERT INTO bjc_store VALUES (1, {Format}, 0, '', 0) ON CONFLICT DO NOTHING;
                CREATE TABLE IF NOT EXISTS bjc_runs (
                    sweep TEXT NOT NULL, config TEXT NOT NULL, seed BIGINT NOT NULL, generations BIGINT NOT NULL, kind INTEGER NOT NULL,
                    ev DOUBLE PRECISION NOT NULL, ev_greedy DOUBLE PRECISION NOT NULL, record {database.BlobType} NOT NULL, state {database.BlobType} NOT NULL,
                    PRIMARY KEY (sweep, config, seed, generations))
                """
            );
        }

        if (
            connection.Query("SELECT format FROM bjc_store", row => row.GetInt32(0)).Single()
            is not Format
                and var format
        )
            throw new BadInputException(
                $"--store {database} has format {format}, and this bjc reads format {Format}. Open it with a newer bjc."
            );
        if (access != StoreAccess.Read)
            connection.Execute("UPDATE bjc_store SET format = format");
    }

    public StoredRuns Runs(string sweep) => new(database, sweep);

    /// <summary>Replays the journal without an actor system, which any process may do while a coordinator writes it.</summary>
    public Catalog ReadCatalog()
    {
        using var connection = database.Open();
        return !database.HasTable(connection, "journal")
            ? Catalog.Empty
            : connection
                .Query(
                    "SELECT message, manifest FROM journal WHERE persistence_id = @p0 ORDER BY sequence_number",
                    row => ProtobufSerializer.Parse(row.GetFieldValue<byte[]>(0), row.GetString(1)),
                    Catalog.PersistenceId
                )
                .Aggregate(Catalog.Empty, (catalog, change) => catalog.Apply(change));
    }

    /// <summary>What the store holds for the current file of this sweep.</summary>
    /// <exception cref="BadInputException">There is no such sweep.</exception>
    public SweepResults Results(string name)
    {
        var catalog = ReadCatalog();
        var entry = catalog.Find(name) ?? throw new BadInputException(Catalog.Unknown(name, catalog.Names));
        var sweep = lastParsed is { } cached && cached.Text == entry.Text ? cached : lastParsed = entry.Parse();
        return new SweepResults(sweep, Runs(name));
    }

    public void Dispose() => database.Dispose();
}
