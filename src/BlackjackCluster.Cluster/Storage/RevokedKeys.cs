using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Cluster.Trust;

namespace BlackjackCluster.Cluster.Storage;

/// <summary>
/// The ids of revoked worker keys. The set only grows, so any coordinator may add to it. The store has it for its other
/// coordinators, and a file beside the cluster's key has it for the other stores that are used with that key.
/// </summary>
internal static class RevokedKeys
{
    public static HashSet<string> Read(Database database, ClusterKey key)
    {
        using var connection = database.Open();
        var besideKey = key.IsSaved && File.Exists(FileOf(key)) ? File.ReadAllLines(FileOf(key)) : [];
        return [.. connection.Query("SELECT key_id FROM bjc_revoked_keys", row => row.GetString(0)), .. besideKey];
    }

    /// <summary>False if the key's folder cannot be written, so that only this store knows of it.</summary>
    public static bool Add(Database database, ClusterKey key, string id)
    {
        using var connection = database.Open();
        connection.Execute("INSERT INTO bjc_revoked_keys VALUES (@p0) ON CONFLICT DO NOTHING", id);
        try
        {
            if (key.IsSaved)
                File.AppendAllLines(FileOf(key), [id]);
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    public static string FileOf(ClusterKey key) => $"{key.Path}.revoked";
}
