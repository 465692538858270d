namespace BlackjackCluster.Cluster.Storage;

/// <summary>The ids of revoked worker keys. The set only grows, so any coordinator may add to it.</summary>
internal static class RevokedKeys
{
    public static HashSet<string> Read(Database database)
    {
        using var connection = database.Open();
        return [.. connection.Query("SELECT key_id FROM bjc_revoked_keys", row => row.GetString(0))];
    }

    public static void Add(Database database, string id)
    {
        using var connection = database.Open();
        connection.Execute("INSERT INTO bjc_revoked_keys VALUES (@p0) ON CONFLICT DO NOTHING", id);
    }
}
