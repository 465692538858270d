using System.Data.Common;
using System.Text.RegularExpressions;

namespace BlackjackCluster.Cluster;

internal enum StoreAccess
{
    /// <summary>The store must exist, and a coordinator may be using it.</summary>
    Read,

    /// <summary>The store must exist.</summary>
    Write,

    /// <summary>A store that is missing is made.</summary>
    Create,
}

/// <summary>What differs between SQLite and PostgreSQL. <see cref="object.ToString"/> never holds a password.</summary>
internal abstract partial class Database : IDisposable
{
    public abstract string ConnectionString { get; }

    /// <summary>The name that Akka.Persistence.Sql knows the engine by.</summary>
    public abstract string Provider { get; }

    public abstract string BlobType { get; }

    /// <summary>
    /// SQL for the database's own clock in milliseconds, so that coordinators need not agree on the time.
    /// Null where a file lock already keeps other coordinators out.
    /// </summary>
    public abstract string? Clock { get; }

    /// <summary>Reads the value of <c>--store</c>.</summary>
    public static Database For(string location, StoreAccess access) =>
        MeantForAServer().IsMatch(location) ? new PostgresDatabase(location) : new SqliteDatabase(location, access);

    /// <summary>Whether trying again later may help. A connection that breaks inside a transaction throws the less obvious kinds.</summary>
    public static bool IsOutage(Exception error) =>
        error is DbException or IOException or InvalidOperationException or TimeoutException;

    public abstract DbConnection Open();

    public abstract bool HasTable(DbConnection connection, string table);

    /// <summary>Runs the statements that make a store, safely against a second process that does the same.</summary>
    public abstract void Create(DbConnection connection, string statements);

    /// <summary>Gives the space of deleted rows back.</summary>
    public abstract void Reclaim(DbConnection connection);

    /// <summary>Housekeeping for every few seconds.</summary>
    public virtual void Tidy(DbConnection connection) { }

    public abstract void Dispose();

    /// <summary>A mistyped URL or a connection string must not become the name of a file, password and all.</summary>
    [GeneratedRegex(@"://|^\s*postgres(ql)?:|\b(password|host|server)\s*=", RegexOptions.IgnoreCase)]
    private static partial Regex MeantForAServer();
}
