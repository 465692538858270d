using System.Data.Common;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Game;
using Microsoft.Data.Sqlite;

namespace BlackjackCluster.Cluster.Storage.Sqlite;

/// <summary>A store in one file. It holds no path, so it can be moved or copied.</summary>
internal sealed class SqliteDatabase : Database
{
    private const int PromptSeconds = 2;

    private readonly string path;
    private readonly string writerSettings = "";
    private readonly WriterLock? writerLock;
    private readonly SqliteReader? reader;

    public SqliteDatabase(string location, StoreAccess access, string? onlySweep = null)
    {
        var isFolder = Path.EndsInDirectorySeparator(location) || Directory.Exists(location);
        if (string.IsNullOrWhiteSpace(location) || location == ":memory:" || isFolder)
            throw new BadInputException(
                $"--store '{location}' is not a file. Name a file such as bjc.db, or give a postgres:// URL."
            );
        var file = new FileInfo(location);
        if (!file.Exists && access != StoreAccess.Create)
            throw new BadInputException(
                $"--store {location}: there is no such file. Name the store that the sweep was run with."
            );

        // Two names for one file must meet at one lock.
        path = (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)!).FullName;
        if (access == StoreAccess.Read)
        {
            reader = new SqliteReader(path);
            return;
        }

        writerLock = WriterLock.Take(path, onlySweep);

        // SQLite usually keeps the index of its log in a file that processes map into memory, which is unsafe on a
        // network disk. With unix-excl it locks the store for this one process, and keeps the index on the heap.
        var isExclusive = !OperatingSystem.IsWindows() && !Disk.IsLocal(Path.GetDirectoryName(path)!);
        if (isExclusive)
            File.Delete($"{path}-shm");
        writerSettings = SqliteFile.Settings(path, isExclusive ? "vfs=unix-excl" : "", isPooled: true);
    }

    public override string BlobType => "BLOB";

    public override string RowId => "rowid";

    public override string? Clock => null;

    public override DbConnection Open()
    {
        if (reader is not null)
            return reader.Open().Connection;
        var connection = new SqliteConnection(writerSettings);
        connection.Open();
        return connection;
    }

    public override Snapshot TakeSnapshot()
    {
        var (connection, isSpoilt) = reader?.Open() ?? ((SqliteConnection)Open(), null);
        connection.BeginTransaction(deferred: true);
        return new Snapshot(connection, isSpoilt);
    }

    public override List<string> Columns(DbConnection connection, string table)
    {
        try
        {
            return connection.Query("SELECT name FROM pragma_table_info(@p0)", row => row.GetString(0), table);
        }
        catch (SqliteException error) when (error.SqliteErrorCode == SQLitePCL.raw.SQLITE_NOTADB)
        {
            throw NotAStore();
        }
    }

    public override StoreHolder? CurrentWriter() => WriterLock.Holder(path);

    public override DbTransaction BeginPromptly(DbConnection connection)
    {
        ((SqliteConnection)connection).DefaultTimeout = PromptSeconds;
        try
        {
            return Begin(connection);
        }
        catch (SqliteException error) when (error.SqliteErrorCode == SQLitePCL.raw.SQLITE_BUSY)
        {
            throw new IOException(
                $"{path} is locked, probably by another program such as sqlite3 or a database browser. "
                    + "End its transaction, or close it.",
                error
            );
        }
    }

    public override DbTransaction BeginMigration(DbConnection connection)
    {
        if (!HasTable(connection, "bjc_store"))
        {
            if (connection.Scalar("SELECT 1 FROM sqlite_master") is not null)
                throw NotAStore();
            connection.Execute("PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = WAL");
        }

        return Begin(connection);
    }

    /// <summary>A copy by <c>VACUUM INTO</c> or <c>.dump</c> has lost the mode in which readers block no writer.</summary>
    public override void PrepareWriter(DbConnection connection) => connection.Execute("PRAGMA journal_mode = WAL");

    public override void RetireTable(DbConnection connection, string table, string ownRows) =>
        connection.Execute($"DROP TABLE IF EXISTS {table}");

    public override bool ReclaimSome(DbConnection connection)
    {
        const int StepPages = 256;

        // Behind a reader's snapshot the log cannot be emptied, and each step would lengthen it. Later rows then
        // use the free pages instead.
        var backlog = connection.Query("PRAGMA wal_checkpoint(PASSIVE)", row => row.GetInt64(1) - row.GetInt64(2))[0];
        if (backlog > 4 * StepPages)
            return false;

        var freeBefore = FreePages();
        connection.Execute($"PRAGMA incremental_vacuum({StepPages})");
        if (FreePages() < freeBefore)
            return true;
        connection.Execute("PRAGMA wal_checkpoint(TRUNCATE)");
        return false;

        long FreePages() => (long)connection.Scalar("PRAGMA freelist_count")!;
    }

    /// <summary>Keeps the main file nearly current, for those who copy it alone after a crash.</summary>
    public override void Tidy(DbConnection connection) => connection.Execute("PRAGMA wal_checkpoint(PASSIVE)");

    public override void Dispose()
    {
        if (writerLock is null)
            return;

        // Closing the last connection folds the write-ahead log into the file.
        using var connection = new SqliteConnection(writerSettings);
        SqliteConnection.ClearPool(connection);
        writerLock.Dispose();
    }

    public override string ToString() => path;

    private BadInputException NotAStore() =>
        new($"--store {path}: this file is not a bjc store, and was left as it is. Name another file.");
}
