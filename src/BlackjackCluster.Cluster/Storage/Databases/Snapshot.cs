using System.Data.Common;

namespace BlackjackCluster.Cluster.Storage.Databases;

/// <summary>Lends a connection for one read: a <see cref="Database"/> as it stands, or a <see cref="Snapshot"/>.</summary>
internal interface IReadable
{
    T Read<T>(Func<DbConnection, T> read);
}

/// <summary>A store as it was at one moment, whatever is written or deleted later. Threads take turns at it.</summary>
/// <param name="connection">It is inside a transaction that only reads, and is closed with the snapshot.</param>
/// <param name="isSpoilt">For a file that is read without locks: whether a writer has changed it since.</param>
internal sealed class Snapshot(DbConnection connection, Func<bool>? isSpoilt = null) : IReadable, IDisposable
{
    private readonly Lock gate = new();

    /// <summary>Whether a read has failed because the file changed. A new snapshot would work.</summary>
    public bool WasSpoilt { get; private set; }

    public T Read<T>(Func<DbConnection, T> read)
    {
        lock (gate)
        {
            try
            {
                var result = read(connection);
                if (!CheckSpoilt())
                    return result;
            }
            catch (Exception) when (CheckSpoilt())
            {
                // Pages of two moments can cause any error, and the one below is its true cause.
            }

            throw new IOException("The store was written while it was read. Try again.");
        }
    }

    public void Dispose() => connection.Dispose();

    private bool CheckSpoilt() => WasSpoilt |= isSpoilt?.Invoke() ?? false;
}
