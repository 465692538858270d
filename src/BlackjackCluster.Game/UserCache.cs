namespace BlackjackCluster.Game;

/// <summary>Where bjc keeps files that only save time.</summary>
internal static class UserCache
{
    /// <summary>The path of one of its folders, which need not exist. Null for a user without a home.</summary>
    public static string? Folder(string name)
    {
        if (Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { } named && Path.IsPathRooted(named))
            return Path.Combine(named, "bjc", name);
        var home = Environment.GetFolderPath(
            OperatingSystem.IsWindows()
                ? Environment.SpecialFolder.LocalApplicationData
                : Environment.SpecialFolder.UserProfile
        );
        if (home.Length == 0)
            return null;
        return Path.Combine(OperatingSystem.IsWindows() ? home : Path.Combine(home, ".cache"), "bjc", name);
    }
}
