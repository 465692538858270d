using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cluster.Storage.Sqlite;

/// <summary>
/// Keeps a second writer out of a SQLite store. The system drops the lock when the process ends, however it ends.
/// A locked file cannot be read, so a note beside it says who holds it. Some network disks keep each machine's locks
/// to itself, so the holder also touches its note every second, and a note that is still being touched is a lock too.
/// </summary>
internal sealed class WriterLock(string store, FileStream locked) : IDisposable
{
    /// <summary>Enough for a reader to finish its look at the lock, and for a new holder to write its note.</summary>
    private const int Tries = 10;

    private static readonly TimeSpan RetryTime = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan TouchTime = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(8);

    private readonly Timer touching = new(_ => Touch(NoteOf(store)), null, TouchTime, TouchTime);

    /// <exception cref="StoreInUseException">Another process holds it.</exception>
    public static WriterLock Take(string store, string? onlySweep)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(store)!);
            for (var tries = 0; tries < Tries; tries++)
            {
                if (TryTake(store, onlySweep) is { } taken)
                    return taken;
                Thread.Sleep(RetryTime);
            }
        }
        catch (Exception error) when (error is (IOException and not StoreInUseException) or UnauthorizedAccessException)
        {
            throw new IOException(
                $"The store {store} cannot be written: {error.Message} Name a --store in a folder that you can write.",
                error
            );
        }

        var holder = ReadNote(store);
        if (holder is null && TryTake(store, onlySweep) is { } justFreed)
            return justFreed;
        throw InUse(store, holder);
    }

    /// <summary>Who holds the lock, as far as this machine's locks tell. It changes no file.</summary>
    public static StoreHolder? Holder(string store)
    {
        try
        {
            File.OpenHandle($"{store}.lock").Dispose();
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return FileLocks.IsHeld(error) ? ReadNote(store) : null;
        }
    }

    public void Dispose()
    {
        touching.Dispose();
        File.Delete(NoteOf(store));
        locked.Dispose();
    }

    private static WriterLock? TryTake(string store, string? onlySweep)
    {
        var exclusive = new FileStreamOptions
        {
            Mode = FileMode.OpenOrCreate,
            Access = FileAccess.ReadWrite,
            Share = FileShare.None,
            Options = FileOptions.DeleteOnClose,
        };
        FileStream? locked = null;
        try
        {
            locked = new FileStream($"{store}.lock", exclusive);

            if (!TryWriteNote(store, new StoreHolder(Environment.MachineName, onlySweep)))
                throw InUse(store, ReadNote(store));
            return new WriterLock(store, locked);
        }
        catch (Exception error)
        {
            locked?.Dispose();
            if (FileLocks.IsHeld(error))
                return null;
            throw;
        }
    }

    /// <summary>False if a writer on another machine has a note there, or was quicker to write one.</summary>
    private static bool TryWriteNote(string store, StoreHolder holder)
    {
        var note = NoteOf(store);
        if (File.Exists(note))
        {
            if (!Disk.IsLocal(Path.GetDirectoryName(store)!) && IsBeingTouched(note))
                return false;

            // A killed writer's note may be another user's, which cannot be overwritten.
            File.Delete(note);
        }

        try
        {
            using var file = new StreamWriter(
                new FileStream(note, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite)
            );
            file.Write(holder);
        }
        catch (IOException) when (ReadNote(store) is not null)
        {
            return false;
        }

        return true;
    }

    private static bool IsBeingTouched(string note)
    {
        var first = FileStamp.Of(note);
        for (var waited = TimeSpan.Zero; waited < LongestSilence; waited += RetryTime)
        {
            Thread.Sleep(RetryTime);
            var now = FileStamp.Of(note);

            // The note of a writer that has just ended is gone.
            if (now != first || now == default)
                return now != default;
        }

        return false;
    }

    private static void Touch(string note)
    {
        try
        {
            File.SetLastWriteTimeUtc(note, DateTime.UtcNow);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The lock has just been given up, or the disk is failing, which the store's own writes report.
        }
    }

    private static StoreInUseException InUse(string store, StoreHolder? holder) =>
        new(
            $"The store {store} is in use by another bjc process. Wait for it to end, or name another --store. "
                + "A coordinator takes the 'bjc sweep' commands meanwhile.",
            holder
        );

    private static StoreHolder? ReadNote(string store)
    {
        try
        {
            var note = File.ReadAllText(NoteOf(store));
            return note.Length == 0 ? null : StoreHolder.Parse(note);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static string NoteOf(string store) => $"{store}.writer";
}
