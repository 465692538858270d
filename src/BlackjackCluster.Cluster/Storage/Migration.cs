using System.Data.Common;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cluster.Storage;

/// <summary>Makes a store, or brings it to the current format, in one transaction.</summary>
internal sealed class Migration(Database database)
{
    private static readonly TimeSpan PollTime = TimeSpan.FromMilliseconds(200);

    /// <summary>The format of the store, or 0 where there is none yet.</summary>
    /// <exception cref="BadInputException">A newer program wrote it.</exception>
    public int StoredFormat(DbConnection connection)
    {
        if (!database.HasTable(connection, "bjc_store"))
            return 0;
        var format = connection.Query("SELECT format FROM bjc_store", row => row.GetInt32(0)).Single();
        if (format is < 1 or > Schema.Current)
            throw new BadInputException(
                $"--store {database} has format {format}, and this bjc reads formats 1 to {Schema.Current}. "
                    + "Open it with a newer bjc."
            );
        return format;
    }

    /// <exception cref="IOException">A coordinator of an older bjc leads the store.</exception>
    public void Run(DbConnection connection)
    {
        long? firstExpiry = null;
        while (TryRun(connection) is { } holder)
        {
            // A dead coordinator's lease runs out within seconds. A living one's moves.
            firstExpiry ??= holder.Expires;
            if (holder.Expires != firstExpiry)
                throw new IOException(
                    $"The store {database} is in use by an older bjc, the coordinator at {holder.Writer.Place}. "
                        + "Stop every older coordinator first: this one has to migrate the store."
                );
            Thread.Sleep(PollTime);
        }
    }

    /// <summary>Null once the store is current, or else the lease that stands in the way.</summary>
    private LeaseHolder? TryRun(DbConnection connection)
    {
        using var transaction = database.BeginMigration(connection);

        // Another process may have done it while this one waited for the transaction.
        var format = StoredFormat(connection);
        if (format == Schema.Current)
            return null;
        if (format > 0)
        {
            // The row's lock keeps an older coordinator from claiming the lease meanwhile.
            connection.Execute("UPDATE bjc_store SET format = format");
            if (LeaderLease.Holder(database, connection) is { } holder)
                return holder;
        }

        var tables = Schema.Tables(database.BlobType);
        var added = tables.Keys.Except(OldFormats.TablesOf(format)).ToList();
        foreach (var table in added)
            connection.Execute($"CREATE TABLE {table} ({tables[table]})");
        if (format == 0)
        {
            connection.Execute("INSERT INTO bjc_store VALUES (1, @p0, 0, '', 0)", Schema.Current);
        }
        else
        {
            database.ShareNewTables(connection, added);
            OldFormats.Upgrade(database, connection, format);
            connection.Execute("UPDATE bjc_store SET format = @p0", Schema.Current);
        }

        transaction.Commit();
        return null;
    }
}
