using System.Data.Common;
using System.Text.RegularExpressions;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Cluster.Storage.Postgres;
using BlackjackCluster.Cluster.Storage.Sqlite;
using BlackjackCluster.Game;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Cluster.Storage;

/// <summary>
/// An open store. <c>bjc_events</c> holds the sweeps, <c>bjc_runs</c> their checkpoints and results, and
/// <c>bjc_store</c> the format and who leads. <see cref="Schema"/> has every table. A store that is opened only to be
/// read is one snapshot, which later writes do not change.
/// </summary>
internal sealed partial class Store(Database database, string? onlySweep) : IDisposable
{
    private Sweep? lastParsed;
    private Snapshot? readersSnapshot;

    public Database Database => database;

    /// <summary>Below <see cref="Schema.Current"/> only for a reader.</summary>
    public int Format { get; private set; }

    public LeaderLease Lease { get; } = new(database, onlySweep);

    /// <summary>
    /// The sweep of the <c>bjc run</c> that has opened it, which tells other runs what they wait for.
    /// </summary>
    public string? OnlySweep => onlySweep;

    private StoreContents Contents => new(this, (IReadable?)readersSnapshot ?? database, Format);

    public static Store Open(string location, StoreAccess access, string? onlySweep = null)
    {
        var store = new Store(DatabaseAt(location, access, onlySweep), onlySweep);
        try
        {
            if (access == StoreAccess.Read)
                store.PrepareToRead();
            else
                store.PrepareToWrite(access);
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

    /// <summary>
    /// Calls <paramref name="read"/> with the store as it is at one moment. What it is given works only until it
    /// returns. It is called a second time if a writer has woken a SQLite file that was at rest.
    /// </summary>
    public T InSnapshot<T>(Func<StoreContents, T> read)
    {
        if (readersSnapshot is null)
        {
            using var snapshot = database.TakeSnapshot();
            return read(new StoreContents(this, snapshot, Format));
        }

        try
        {
            return read(Contents);
        }
        catch (Exception) when (readersSnapshot.WasSpoilt)
        {
            PrepareToRead();
            return read(Contents);
        }
    }

    public StoredRuns Runs(string sweep) => Contents.Runs(sweep);

    public Catalog ReadCatalog() => Contents.ReadCatalog();

    /// <summary>Beside this process's own writes, each read sees a later store. See <see cref="InSnapshot"/>.</summary>
    /// <exception cref="BadInputException">There is no such sweep.</exception>
    public SweepResults Results(string name) => Contents.Results(name);

    /// <summary>Remembers the last sweep, which a dashboard asks for again and again.</summary>
    public Sweep Parse(CatalogEntry entry) =>
        lastParsed is { } cached && cached.Text == entry.Text ? cached : lastParsed = entry.Parse();

    public void Dispose()
    {
        readersSnapshot?.Dispose();
        database.Dispose();
    }

    /// <summary>Chooses the kind of database by the value of <c>--store</c>.</summary>
    private static Database DatabaseAt(string location, StoreAccess access, string? onlySweep) =>
        MeantForAServer().IsMatch(location) || KeywordString.Resembles(location)
            ? new PostgresDatabase(location, access)
            : new SqliteDatabase(location, access, onlySweep);

    /// <summary>A mistyped URL or a connection string must not become the name of a file, password and all.</summary>
    [GeneratedRegex(@"://|^\s*postgres(ql)?:|\b(password|host|server)\s*=", RegexOptions.IgnoreCase)]
    private static partial Regex MeantForAServer();

    private void PrepareToRead()
    {
        readersSnapshot?.Dispose();
        readersSnapshot = database.TakeSnapshot();
        Format = readersSnapshot.Read(new Migration(database).StoredFormat);
        if (Format == 0)
            throw HoldsNoSweeps();
    }

    /// <summary>Makes or migrates the tables, and tries a write.</summary>
    private void PrepareToWrite(StoreAccess access)
    {
        using var connection = database.Open();
        var migration = new Migration(database);
        var stored = migration.StoredFormat(connection);
        if (stored == 0 && access != StoreAccess.Create)
            throw HoldsNoSweeps();
        if (stored != Schema.Current)
            migration.Run(connection);
        Format = Schema.Current;
        database.PrepareWriter(connection);
        using var transaction = database.BeginPromptly(connection);
        connection.Execute("UPDATE bjc_store SET format = format");
        transaction.Commit();
    }

    private BadInputException HoldsNoSweeps() =>
        new($"--store {database} holds no sweeps. Name the store that the sweep was run with.");
}
