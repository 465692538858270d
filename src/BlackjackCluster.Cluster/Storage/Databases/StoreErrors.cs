using System.Net.Sockets;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace BlackjackCluster.Cluster.Storage.Databases;

internal enum StoreErrorKind
{
    /// <summary>An outage, a lock or a full disk. The same statement may work later.</summary>
    Passing,

    /// <summary>The store works, but will never take these values.</summary>
    BadRow,

    /// <summary>A missing right or table, a damaged file, or a fault in bjc. Waiting does not help.</summary>
    Fatal,
}

/// <summary>Decides which errors of a store are worth another try.</summary>
internal static class StoreErrors
{
    public static string Unusable(Database database, Exception error) =>
        $"The store {database} cannot be used: {error.Message}";

    public static StoreErrorKind KindOf(Exception error) =>
        error switch
        {
            SqliteException sqlite => OfSqlite(sqlite.SqliteErrorCode),
            PostgresException postgres => OfPostgres(postgres.SqlState),
            DamagedRunException => StoreErrorKind.BadRow,
            { InnerException: SqliteException or NpgsqlException } => KindOf(error.InnerException),
            NpgsqlException or IOException or SocketException or TimeoutException => StoreErrorKind.Passing,

            // Npgsql throws this for a connection that broke inside a transaction, and SQLite's library for a NaN.
            InvalidOperationException { Source: "Npgsql" } => StoreErrorKind.Passing,
            InvalidOperationException or ArgumentException => StoreErrorKind.BadRow,
            _ => StoreErrorKind.Fatal,
        };

    public static bool MayPass(Exception error) => KindOf(error) == StoreErrorKind.Passing;

    /// <summary>From the journal, this means that another coordinator has written the next event.</summary>
    public static bool IsDuplicateKey(Exception error) =>
        error
            is PostgresException { SqlState: PostgresErrorCodes.UniqueViolation }
                or SqliteException { SqliteExtendedErrorCode: SQLitePCL.raw.SQLITE_CONSTRAINT_PRIMARYKEY };

    private static StoreErrorKind OfSqlite(int code) =>
        code switch
        {
            SQLitePCL.raw.SQLITE_BUSY
            or SQLitePCL.raw.SQLITE_LOCKED
            or SQLitePCL.raw.SQLITE_NOMEM
            or SQLitePCL.raw.SQLITE_INTERRUPT
            or SQLitePCL.raw.SQLITE_IOERR
            or SQLitePCL.raw.SQLITE_FULL
            or SQLitePCL.raw.SQLITE_CANTOPEN
            or SQLitePCL.raw.SQLITE_PROTOCOL => StoreErrorKind.Passing,
            SQLitePCL.raw.SQLITE_TOOBIG or SQLitePCL.raw.SQLITE_CONSTRAINT or SQLitePCL.raw.SQLITE_MISMATCH =>
                StoreErrorKind.BadRow,
            _ => StoreErrorKind.Fatal,
        };

    /// <summary>By the classes in appendix A of PostgreSQL's manual.</summary>
    private static StoreErrorKind OfPostgres(string state) =>
        state[..2] switch
        {
            // Connections, a read-only standby, deadlocks, resources, locks, shutdowns and I/O.
            "08" or "25" or "40" or "53" or "55" or "57" or "58" => StoreErrorKind.Passing,

            // Data, constraints and size limits.
            "22" or "23" or "54" => StoreErrorKind.BadRow,
            _ => StoreErrorKind.Fatal,
        };
}
