namespace BlackjackCluster.Cluster;

/// <summary>
/// Who may write the store. Each claim starts a new term, and every write checks its term in its own transaction,
/// so even two clusters that cannot see each other never both write.
/// </summary>
internal sealed class LeaderLease(Database database)
{
    private long lastTerm;

    /// <summary>The coordinator whose lease has not run out, and when it will, or null.</summary>
    public (string Address, long Expires)? Holder()
    {
        if (database.Clock is null)
            return null;
        using var connection = database.Open();
        return
            connection.Query($"SELECT leader, expires FROM bjc_store WHERE expires > {database.Clock}", row =>
                (row.GetString(0), row.GetInt64(1))
            )
                is [var holder]
            ? holder
            : null;
    }

    /// <summary>
    /// The new term, or null if another coordinator holds the lease. A holder at this same address is taken for this node's
    /// last life, but only once, or two nodes that were given one address would depose each other for ever.
    /// </summary>
    public long? Claim(string address, TimeSpan time)
    {
        using var connection = database.Open();
        var term = (long?)(
            database.Clock is { } now
                ? connection.Scalar(
                    $"UPDATE bjc_store SET term = term + 1, leader = @p0, expires = {now} + @p1 WHERE expires <= {now} OR (leader = @p0 AND @p2 IN (0, term)) RETURNING term",
                    address,
                    (long)time.TotalMilliseconds,
                    lastTerm
                )
                : connection.Scalar("UPDATE bjc_store SET term = term + 1 RETURNING term")
        );
        lastTerm = term ?? lastTerm;
        return term;
    }

    /// <summary>False if a later term has begun. A time of zero lets another coordinator claim at once.</summary>
    public bool Renew(long term, TimeSpan time)
    {
        using var connection = database.Open();
        database.Tidy(connection);
        return database.Clock is not { } now
            || connection.Execute(
                $"UPDATE bjc_store SET expires = {now} + @p1 WHERE term = @p0",
                term,
                (long)time.TotalMilliseconds
            ) == 1;
    }
}
