using BlackjackCluster.Cluster.Storage.Databases;
using Microsoft.Data.Sqlite;

namespace BlackjackCluster.Cluster.Storage.Sqlite;

/// <summary>
/// Reads a store without making, changing or deleting any of its files. Left to itself SQLite does all three, even
/// when it only reads, and a reader that cannot see the writer's locks deletes a live write-ahead log.
/// </summary>
internal sealed class SqliteReader(string path)
{
    private const int CopyTries = 20;

    /// <summary>Set once a writer has changed a file that seemed to be at rest. It may well do so again.</summary>
    private bool hasWoken;

    /// <summary>A new connection, and for one that no lock protects, a test of whether the file has changed.</summary>
    public (SqliteConnection Connection, Func<bool>? IsSpoilt) Open()
    {
        // A writer on this machine shares its locks and its index of the log, which is then only read.
        if (WriterLock.Holder(path)?.Place == Environment.MachineName && File.Exists($"{path}-shm"))
            return (SqliteFile.Open(path, "mode=ro&readonly_shm=1"), null);

        // Without a log or a rollback journal, the file alone is the store for as long as nobody writes to it.
        var stamp = FileStamp.Of(path);
        if (!hasWoken && FileStamp.Of($"{path}-wal").Length == 0 && FileStamp.Of($"{path}-journal").Length == 0)
            return (SqliteFile.Open(path, "mode=ro&immutable=1"), () => hasWoken = stamp != FileStamp.Of(path));

        // The writer has crashed, or shares no index with this process. No lock would hold it back.
        return (OpenCopy(), null);
    }

    private SqliteConnection OpenCopy()
    {
        for (var tries = 0; tries < CopyTries; tries++)
        {
            using var folder = new ShortLivedFolder();
            var copy = Path.Combine(folder.Path, "store.db");
            if (!TryCopy(copy))
                continue;

            // Opening the copy recovers it. A database without a name is a file that SQLite has already unlinked, so
            // it outlives the folder and not this process.
            using var recovered = SqliteFile.Open(copy, "mode=rw");
            var nameless = new SqliteConnection("Data Source=");
            recovered.Execute("PRAGMA locking_mode = EXCLUSIVE");
            nameless.Open();
            recovered.BackupDatabase(nameless);
            return nameless;
        }

        throw new IOException(
            $"The store {path} is written by another process faster than it can be read here. "
                + "Read it on the writer's machine, or use 'bjc sweep export'."
        );
    }

    /// <summary>
    /// Every page that changes in the file while it is copied is also in the log, which is copied after it. That holds
    /// until the log starts over, and then its header changes. Without a log, the file must not change at all.
    /// </summary>
    private bool TryCopy(string copy)
    {
        const int LogHeaderBytes = 32;
        var header = LogHeader();
        var stamp = FileStamp.Of(path);
        foreach (var suffix in new[] { "", "-wal", "-journal" })
        {
            using var source = SqliteFile.OpenBytes(path + suffix);
            using var target = File.Create(copy + suffix);
            source?.CopyTo(target);
        }

        var isCovered = header.Length == LogHeaderBytes || stamp == FileStamp.Of(path);
        return isCovered && header.AsSpan().SequenceEqual(LogHeader());

        byte[] LogHeader()
        {
            using var log = SqliteFile.OpenBytes($"{path}-wal");
            var bytes = new byte[LogHeaderBytes];
            return bytes[..(log?.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) ?? 0)];
        }
    }
}
