using Microsoft.Data.Sqlite;

namespace BlackjackCluster.Cluster.Storage.Sqlite;

/// <summary>
/// Reads a store without making, changing or deleting any of its files. Left to itself SQLite does all three, even
/// when it only reads, and a reader that cannot see the writer's locks deletes a live write-ahead log.
/// </summary>
internal sealed class SqliteReader(string path) : IDisposable
{
    private const int CopyTries = 20;
    private const int LogHeaderBytes = 32;

    private readonly Lock gate = new();
    private readonly List<string> pools = [];
    private DirectoryInfo? scratch;
    private string? settings;

    /// <summary>Set while the file is read as one that nobody writes.</summary>
    private Stamp? atRest;

    private string Log => $"{path}-wal";

    /// <summary>The connection string to use now.</summary>
    public string Settings()
    {
        lock (gate)
        {
            var hasWoken = atRest is not null && atRest != StampNow();
            if (settings is null || hasWoken)
            {
                settings = Choose();
                pools.Add(settings);
            }

            return settings;
        }
    }

    public void Dispose()
    {
        foreach (var pool in pools)
        {
            using var connection = new SqliteConnection(pool);
            SqliteConnection.ClearPool(connection);
        }

        scratch?.Delete(recursive: true);
    }

    private string Choose()
    {
        atRest = null;
        var stamp = StampNow();
        if (stamp.LogLength == 0)
        {
            atRest = stamp;
            return InPlace("immutable=1");
        }

        // A writer on this machine shares its locks and its index of the log, which is then only read.
        if (WriterLock.Holder(path)?.Place == Environment.MachineName && File.Exists($"{path}-shm"))
            return InPlace("readonly_shm=1");

        // The writer has crashed, or is on another machine. No lock would hold it back.
        return new SqliteConnectionStringBuilder { DataSource = PrivateCopy() }.ToString();
    }

    private string InPlace(string parameter)
    {
        var escaped = path.Replace("%", "%25").Replace("?", "%3f").Replace("#", "%23");

        // A pool of its own keeps pages that another reader has cached out of this one.
        var uri = $"file:{escaped}?{parameter}&pool={Guid.NewGuid():N}";
        return new SqliteConnectionStringBuilder { DataSource = uri, Mode = SqliteOpenMode.ReadOnly }.ToString();
    }

    /// <summary>
    /// Every page that changes in the file while it is copied is also in the log, which is copied after it.
    /// That holds until the log starts over, and then its header changes.
    /// </summary>
    private string PrivateCopy()
    {
        scratch ??= Directory.CreateTempSubdirectory("bjc-read-");
        var copy = Path.Combine(scratch.FullName, "store.db");
        for (var tries = 0; tries < CopyTries; tries++)
        {
            var header = LogHeader();
            var written = File.GetLastWriteTimeUtc(path);
            CopyIfPresent(path, copy);
            CopyIfPresent(Log, $"{copy}-wal");
            var isCovered = header.Length == LogHeaderBytes || written == File.GetLastWriteTimeUtc(path);
            if (isCovered && header.AsSpan().SequenceEqual(LogHeader()))
                return copy;
        }

        throw new IOException(
            $"The store {path} is written on another machine faster than it can be read here. "
                + "Read it there, or use 'bjc sweep export'."
        );
    }

    private byte[] LogHeader()
    {
        using var log = OpenIfPresent(Log);
        var header = new byte[LogHeaderBytes];
        return header[..log.ReadAtLeast(header, header.Length, throwOnEndOfStream: false)];
    }

    private static void CopyIfPresent(string from, string to)
    {
        using var source = OpenIfPresent(from);
        using var target = File.Create(to);
        source.CopyTo(target);
    }

    private static Stream OpenIfPresent(string file)
    {
        try
        {
            return new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (FileNotFoundException)
        {
            return Stream.Null;
        }
    }

    private Stamp StampNow()
    {
        var log = new FileInfo(Log);
        return new Stamp(File.GetLastWriteTimeUtc(path), log.Exists ? log.Length : 0);
    }

    private sealed record Stamp(DateTime Written, long LogLength);
}
