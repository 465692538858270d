using System.Data.Common;
using BlackjackCluster.Game;
using Microsoft.Data.Sqlite;

namespace BlackjackCluster.Cluster;

/// <summary>A store in one file. It holds no path, so it can be moved or copied.</summary>
internal sealed class SqliteDatabase : Database
{
    private const int NotADatabase = 26;

    private readonly string path;
    private readonly FileStream? writerLock;

    public SqliteDatabase(string location, StoreAccess access)
    {
        if (
            string.IsNullOrWhiteSpace(location)
            || location == ":memory:"
            || Path.EndsInDirectorySeparator(location)
            || Directory.Exists(location)
        )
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
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        ConnectionString = new SqliteConnectionStringBuilder { DataSource = path }.ToString();
        writerLock = access == StoreAccess.Read ? null : TakeLock();
    }

    public override string ConnectionString { get; }

    public override string Provider => "SQLite.MS";

    public override string BlobType => "BLOB";

    public override string? Clock => null;

    public override DbConnection Open()
    {
        var connection = new SqliteConnection(ConnectionString);
        connection.Open();
        return connection;
    }

    public override bool HasTable(DbConnection connection, string table)
    {
        try
        {
            return connection.Scalar("SELECT 1 FROM sqlite_master WHERE name = @p0", table) is not null;
        }
        catch (SqliteException error) when (error.SqliteErrorCode == NotADatabase)
        {
            throw NotAStore();
        }
    }

    public override void Create(DbConnection connection, string statements)
    {
        if (connection.Scalar("SELECT 1 FROM sqlite_master") is not null)
            throw NotAStore();
        connection.Execute("PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = WAL");
        connection.Execute($"BEGIN; {statements}; COMMIT");
    }

    public override void Reclaim(DbConnection connection)
    {
        // The pragma frees one page for each row that is read from it.
        connection.Query("PRAGMA incremental_vacuum", _ => 0);
        connection.Execute("PRAGMA wal_checkpoint(TRUNCATE)");
    }

    /// <summary>Keeps the main file nearly current, for those who copy it alone after a crash.</summary>
    public override void Tidy(DbConnection connection) => connection.Execute("PRAGMA wal_checkpoint(PASSIVE)");

    public override void Dispose()
    {
        // Closing the last connection folds the write-ahead log into the file.
        using var connection = new SqliteConnection(ConnectionString);
        SqliteConnection.ClearPool(connection);
        writerLock?.Dispose();
    }

    public override string ToString() => path;

    private BadInputException NotAStore() =>
        new($"--store {path}: this file is not a bjc store, and was left as it is. Name another file.");

    /// <summary>The system drops the lock when the process ends, however it ends.</summary>
    private FileStream TakeLock()
    {
        try
        {
            return new FileStream(
                $"{path}.lock",
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.None,
                1,
                FileOptions.DeleteOnClose
            );
        }
        catch (IOException error)
            when (error.GetType() == typeof(IOException) && (error.HResult & 0xFFFF) is 11 or 32 or 35)
        {
            throw new IOException(
                $"The store {path} is in use by another bjc process. Wait for it to end, or name another --store. A coordinator takes the 'bjc sweep' commands meanwhile.",
                error
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"The store {path} cannot be written: {error.Message} Name a --store in a folder that you can write.",
                error
            );
        }
    }
}
