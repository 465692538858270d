using System.Data.Common;

namespace BlackjackCluster.Cluster.Storage.Databases;

/// <summary>A coordinator, and when its lease runs out, in milliseconds of the database's clock.</summary>
internal sealed record LeaseHolder(StoreHolder Writer, long Expires);

/// <summary>
/// Who may write the store. Each claim starts a new term, and every write checks its term in its own transaction,
/// so even two clusters that cannot see each other never both write.
/// </summary>
internal sealed class LeaderLease(Database database, string? onlySweep)
{
    private long lastTerm;

    /// <summary>The coordinator whose lease has not run out, or null.</summary>
    public LeaseHolder? Holder()
    {
        using var connection = database.Open();
        return Holder(database, connection);
    }

    public static LeaseHolder? Holder(Database database, DbConnection connection)
    {
        if (database.Clock is not { } now)
            return null;
        var holders = connection.Query(
            $"SELECT leader, expires FROM bjc_store WHERE expires > {now}",
            row => new LeaseHolder(StoreHolder.Parse(row.GetString(0)), row.GetInt64(1))
        );
        return holders.SingleOrDefault();
    }

    /// <summary>
    /// The new term, or null if another coordinator holds the lease. A holder at this same address is taken for this
    /// node's last life, but only once, or two nodes that were given one address would depose each other for ever.
    /// </summary>
    public long? Claim(string address, TimeSpan time)
    {
        using var connection = database.Open();
        var claimed = database.Clock is { } now
            ? connection.Scalar(
                $"""
                UPDATE bjc_store SET term = term + 1, leader = @p0, expires = {now} + @p1
                WHERE expires <= {now} OR (leader = @p0 AND @p2 IN (0, term)) RETURNING term
                """,
                new StoreHolder(address, onlySweep).ToString(),
                (long)time.TotalMilliseconds,
                lastTerm
            )
            : connection.Scalar("UPDATE bjc_store SET term = term + 1 RETURNING term");
        var term = (long?)claimed;
        lastTerm = term ?? lastTerm;
        return term;
    }

    /// <summary>False if a later term has begun. A time of zero lets another coordinator claim at once.</summary>
    public bool Renew(long term, TimeSpan time)
    {
        using var connection = database.Open();
        database.Tidy(connection);
        if (database.Clock is not { } now)
            return true;
        var renewal = $"UPDATE bjc_store SET expires = {now} + @p1 WHERE term = @p0";
        return connection.Execute(renewal, term, (long)time.TotalMilliseconds) == 1;
    }
}
