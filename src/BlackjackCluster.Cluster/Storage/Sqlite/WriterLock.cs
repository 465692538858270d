using BlackjackCluster.Game;

namespace BlackjackCluster.Cluster.Storage.Sqlite;

/// <summary>
/// Keeps a second writer out of a SQLite store. The system drops the lock when the process ends, however it ends.
/// A locked file cannot be read, so a note beside it says who holds it.
/// </summary>
internal sealed class WriterLock(string store, FileStream locked) : IDisposable
{
    /// <summary>Enough for a reader to finish its look at the lock, and for a new holder to write its note.</summary>
    private const int Tries = 10;

    private static readonly TimeSpan RetryTime = TimeSpan.FromMilliseconds(50);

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
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"The store {store} cannot be written: {error.Message} Name a --store in a folder that you can write.",
                error
            );
        }

        var holder = ReadNote(store);
        if (holder is null && TryTake(store, onlySweep) is { } justFreed)
            return justFreed;
        throw new StoreInUseException(
            $"The store {store} is in use by another bjc process. Wait for it to end, or name another --store. "
                + "A coordinator takes the 'bjc sweep' commands meanwhile.",
            holder
        );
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

            // A killed writer's note may be another user's.
            File.Delete(NoteOf(store));
            File.WriteAllText(NoteOf(store), new StoreHolder(Environment.MachineName, onlySweep).ToString());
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
