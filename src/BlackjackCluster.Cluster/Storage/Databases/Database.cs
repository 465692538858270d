using System.Data.Common;

namespace BlackjackCluster.Cluster.Storage.Databases;

internal enum StoreAccess
{
    /// <summary>The store must exist, and a coordinator may be using it. Nothing of it is changed.</summary>
    Read,

    /// <summary>The store must exist.</summary>
    Write,

    /// <summary>A store that is missing is made.</summary>
    Create,
}

/// <summary>What differs between SQLite and PostgreSQL. <see cref="object.ToString"/> never holds a password.</summary>
internal abstract class Database : IReadable, IDisposable
{
    public abstract string BlobType { get; }

    /// <summary>The hidden column that tells a table's rows apart.</summary>
    public abstract string RowId { get; }

    /// <summary>
    /// SQL for the database's own clock in milliseconds, so that coordinators need not agree on the time.
    /// Null where a file lock already keeps other coordinators out.
    /// </summary>
    public abstract string? Clock { get; }

    /// <summary>Whether an error came from using a store. <see cref="StoreErrors"/> says whether it can pass.</summary>
    public static bool IsOutage(Exception error) =>
        error is DbException or IOException or InvalidOperationException or TimeoutException;

    public abstract DbConnection Open();

    public T Read<T>(Func<DbConnection, T> read)
    {
        using var connection = Open();
        return read(connection);
    }

    /// <summary>Its moment is that of its first read. It holds no writer back.</summary>
    public abstract Snapshot TakeSnapshot();

    /// <summary>The names of a table's columns, or none if there is no such table.</summary>
    public abstract List<string> Columns(DbConnection connection, string table);

    public bool HasTable(DbConnection connection, string table) => Columns(connection, table).Count > 0;

    /// <summary>The process that writes the store at present, if any.</summary>
    public abstract StoreHolder? CurrentWriter();

    /// <summary>Begins a transaction that writes.</summary>
    public virtual DbTransaction Begin(DbConnection connection) => connection.BeginTransaction();

    /// <summary>
    /// Like <see cref="Begin"/>, for a caller that reports a wait. It gives up soon if another program holds a lock on
    /// the whole store.
    /// </summary>
    public virtual DbTransaction BeginPromptly(DbConnection connection) => Begin(connection);

    /// <summary>Begins a transaction that may make tables. A second process that does the same waits for it.</summary>
    public abstract DbTransaction BeginMigration(DbConnection connection);

    /// <summary>Lets whoever could use the store before a migration use the tables that it has added.</summary>
    public virtual void ShareNewTables(DbConnection connection, IEnumerable<string> tables) { }

    /// <summary>Removes what is ours of a table of an old format, if it exists: the rows that meet this condition.</summary>
    public abstract void RetireTable(DbConnection connection, string table, string ownRows);

    /// <summary>The last step of opening a store to write it.</summary>
    /// <exception cref="IOException">A writer would lack a right, which the message names.</exception>
    public abstract void PrepareWriter(DbConnection connection);

    /// <summary>
    /// Gives a little of the space of deleted rows back, and returns whether there is more. A server does that itself.
    /// </summary>
    public virtual bool ReclaimSome(DbConnection connection) => false;

    /// <summary>Housekeeping for every few seconds.</summary>
    public virtual void Tidy(DbConnection connection) { }

    public abstract void Dispose();
}
