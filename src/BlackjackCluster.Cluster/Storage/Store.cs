using System.Data.Common;
using BlackjackCluster.Cluster.Coordination;
using BlackjackCluster.Cluster.Storage.Journal;
using BlackjackCluster.Game;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Cluster.Storage;

/// <summary>
/// An open store. <c>bjc_journal</c> holds the sweeps, <c>bjc_runs</c> their checkpoints and results, and
/// <c>bjc_store</c> the format and who leads. <see cref="Schema"/> has every table.
/// </summary>
internal sealed class Store(Database database, string? onlySweep) : IDisposable
{
    private Sweep? lastParsed;

    public Database Database => database;

    /// <summary>Below <see cref="Schema.Current"/> only for a reader, which must skip the newer tables.</summary>
    public int Format { get; private set; }

    public LeaderLease Lease { get; } = new(database, onlySweep);

    /// <summary>
    /// The sweep of the <c>bjc run</c> that has opened it, which tells other runs what they wait for.
    /// </summary>
    public string? OnlySweep => onlySweep;

    public static Store Open(string location, StoreAccess access, string? onlySweep = null)
    {
        var store = new Store(Database.For(location, access, onlySweep), onlySweep);
        try
        {
            store.Prepare(access);
            return store;
        }
        catch (Exception error)
        {
            store.Dispose();
            if (error is DbException)
                throw new IOException(StoreErrors.Unusable(store.Database, error), error);
            throw;
        }
    }

    /// <summary>Checks the format. A writer also makes or migrates the tables, and tries a write.</summary>
    private void Prepare(StoreAccess access)
    {
        using var connection = database.Open();
        var migration = new Migration(database);
        Format = migration.StoredFormat(connection);
        if (Format == 0 && access != StoreAccess.Create)
            throw new BadInputException(
                $"--store {database} holds no sweeps. Name the store that the sweep was run with."
            );
        if (access == StoreAccess.Read)
            return;
        if (Format != Schema.Current)
            migration.Run(connection);
        Format = Schema.Current;
        database.CheckRights(connection);
        connection.Execute("UPDATE bjc_store SET format = format");
    }

    public StoredRuns Runs(string sweep) => new(database, sweep);

    /// <summary>Replays the journal without an actor system, which any process may do while another writes.</summary>
    public Catalog ReadCatalog()
    {
        try
        {
            return ReadEvents().Aggregate(Catalog.Empty, (catalog, stored) => catalog.Apply(stored.Change));
        }
        catch (Exception error) when (JournalTable.IsDamage(error))
        {
            throw new IOException(JournalTable.Damaged(database, error), error);
        }
    }

    /// <summary>What the store holds for the current file of this sweep.</summary>
    /// <exception cref="BadInputException">There is no such sweep.</exception>
    public SweepResults Results(string name)
    {
        var entry = ReadCatalog().Require(name);
        var sweep = lastParsed is { } cached && cached.Text == entry.Text ? cached : lastParsed = entry.Parse();
        return new SweepResults(sweep, Runs(name));
    }

    public void Dispose() => database.Dispose();

    private List<StoredEvent> ReadEvents()
    {
        using var connection = database.Open();

        // A writer may have migrated the store since a reader opened it.
        if (Format == 1)
            Format = new Migration(database).StoredFormat(connection);
        return Format == 1 ? Format1Journal.Read(database, connection) : JournalTable.Read(connection, "bjc_journal");
    }
}
