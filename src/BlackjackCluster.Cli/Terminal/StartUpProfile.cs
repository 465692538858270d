using System.Runtime;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cli.Terminal;

/// <summary>
/// Speeds up short commands, which spend most of their time loading and compiling code. .NET's
/// <see cref="ProfileOptimization"/> records what a command needs in a profile, and the next time prepares that code
/// ahead on a second core. The profiles are kept in the user's cache folder. Without one, commands are only slower.
/// </summary>
internal static class StartUpProfile
{
    /// <summary>
    /// Saving a profile costs time, so not every command does it. But .NET ignores a profile of another build, so none
    /// is trusted for longer than this.
    /// </summary>
    private static readonly TimeSpan RenewAfter = TimeSpan.FromHours(1);

    /// <summary>
    /// This process's own folder, once it uses profiles. .NET writes a profile in place, so in a shared folder another
    /// process could read half of one.
    /// </summary>
    private static DirectoryInfo? own;

    /// <summary>The name of the profile that is being recorded to replace the kept one, if that is due.</summary>
    private static string? renewing;

    /// <summary>Starts to prepare code by the kept profile of <paramref name="use"/>, a kind of command line.</summary>
    public static void Begin(string use)
    {
        if (UserCache.Folder("start-up") is not { } folder)
            return;
        own = new DirectoryInfo(Path.Combine(folder, Path.GetRandomFileName()));
        ProfileOptimization.SetProfileRoot(own.FullName);
        Continue(use);
    }

    /// <summary>Goes on with a further profile. One holds only 16,384 methods, and a whole <c>bjc run</c> needs more.</summary>
    public static void Continue(string stage)
    {
        Keep();
        WithOwnFolder(folder =>
        {
            var kept = Path.Combine(folder.Parent!.FullName, stage);
            var copy = Path.Combine(folder.FullName, stage);
            if (File.Exists(kept))
                File.Copy(kept, copy);
            ProfileOptimization.StartProfile(stage);
            renewing = IsStale(kept) ? stage : null;
        });
    }

    /// <summary>Replaces the kept profile with what this process has recorded, if that is due.</summary>
    public static void Keep()
    {
        if (renewing is not { } stage)
            return;
        renewing = null;
        WithOwnFolder(folder =>
        {
            // This ends the recording, and writes the file.
            ProfileOptimization.StartProfile(null);
            var recorded = Path.Combine(folder.FullName, stage);
            if (File.Exists(recorded))
                File.Move(recorded, Path.Combine(folder.Parent!.FullName, stage), overwrite: true);
        });
    }

    /// <summary>The folder exists only meanwhile, which stops .NET from writing a profile as the process ends.</summary>
    private static void WithOwnFolder(Action<DirectoryInfo> use)
    {
        if (own is null)
            return;
        try
        {
            own.Create();
            use(own);
            own.Delete(recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // No command fails for want of a cache.
        }
    }

    private static bool IsStale(string kept)
    {
        var recorded = File.GetLastWriteTimeUtc(kept);
        var installed = File.GetLastWriteTimeUtc(typeof(StartUpProfile).Assembly.Location);
        var now = DateTime.UtcNow;

        // An archive from another time zone can date its files in the future.
        var isUpgraded = recorded < installed && installed <= now;
        return isUpgraded || (now - recorded).Duration() > RenewAfter;
    }
}
