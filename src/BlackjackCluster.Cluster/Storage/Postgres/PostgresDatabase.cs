using System.Data;
using System.Data.Common;
using BlackjackCluster.Cluster.Storage.Databases;

namespace BlackjackCluster.Cluster.Storage.Postgres;

/// <summary>A store that several coordinators can reach. Every table that it makes is named <c>bjc_*</c>.</summary>
internal sealed class PostgresDatabase(string url, StoreAccess access = StoreAccess.Write) : Database
{
    private const int MigrationLock = 2603;

    private readonly PostgresConnections connections = new(
        new LibpqOptions(url, Environment.GetEnvironmentVariable),
        access
    );

    public override string BlobType => "BYTEA";

    public override string RowId => "ctid";

    public override string Clock => "(extract(epoch FROM clock_timestamp()) * 1000)::bigint";

    /// <summary>A coordinator that is cut off inside a transaction must not keep its successor waiting for a row.</summary>
    public static void LimitIdleTime(DbConnection connection) =>
        connection.Execute("SET LOCAL idle_in_transaction_session_timeout = 8000");

    public override DbConnection Open() => connections.Open();

    public override Snapshot TakeSnapshot()
    {
        var connection = Open();
        connection.BeginTransaction(IsolationLevel.RepeatableRead);
        return new Snapshot(connection);
    }

    public override List<string> Columns(DbConnection connection, string table) =>
        connection.Query(
            "SELECT attname::text FROM pg_attribute WHERE attrelid = to_regclass(@p0) AND attnum > 0",
            row => row.GetString(0),
            table
        );

    public override StoreHolder? CurrentWriter()
    {
        using var connection = Open();
        return LeaderLease.Holder(this, connection)?.Writer;
    }

    public override DbTransaction Begin(DbConnection connection)
    {
        var transaction = connection.BeginTransaction();
        LimitIdleTime(connection);
        return transaction;
    }

    public override DbTransaction BeginMigration(DbConnection connection)
    {
        var transaction = Begin(connection);
        connection.Execute($"SELECT pg_advisory_xact_lock({MigrationLock})");
        PostgresRights.EnterSchema(connection, this);
        return transaction;
    }

    public override void ShareNewTables(DbConnection connection, IEnumerable<string> tables) =>
        PostgresRights.Share(connection, tables);

    /// <summary>The table stays, since dropping it takes its owner, and another program may use it too.</summary>
    public override void RetireTable(DbConnection connection, string table, string ownRows)
    {
        if (connection.Scalar("SELECT has_table_privilege(to_regclass(@p0), 'DELETE')", table) is true)
            connection.Execute($"DELETE FROM {table} WHERE {ownRows}");
    }

    public override void PrepareWriter(DbConnection connection)
    {
        var grants = PostgresRights.MissingGrants(connection);
        if (grants.Count > 0)
            throw new IOException(
                $"The store {this} cannot be used: permission denied. Have its owner run: {string.Join("; ", grants)}"
            );
    }

    public override void Dispose() => connections.Dispose();

    public override string ToString() => connections.ToString();
}
