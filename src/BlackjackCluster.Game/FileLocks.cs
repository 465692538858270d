namespace BlackjackCluster.Game;

internal static class FileLocks
{
    /// <summary>
    /// Whether a file could not be opened because another has locked it: EWOULDBLOCK on Linux and on macOS, and a
    /// sharing violation on Windows.
    /// </summary>
    public static bool IsHeld(Exception error) =>
        error.GetType() == typeof(IOException) && (error.HResult & 0xFFFF) is 11 or 35 or 32;
}
