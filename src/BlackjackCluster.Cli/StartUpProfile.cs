using System.Runtime;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cli;

/// <summary>
/// Speeds up short commands, which spend most of their time loading and compiling code. .NET's
/// <see cref="ProfileOptimization"/> records what a command needs in a profile, and the next time prepares that code
/// ahead on a second core. The profiles are kept in the user's cache folder. Without one, commands are only slower.
/// </summary>
internal sealed class StartUpProfile
{
    private const string FileName = "profile";

    /// <summary>
    /// Saving a profile costs time, so not every command does it. But .NET ignores a profile of another build, so none
    /// is trusted for longer than this.
    /// </summary>
    private static readonly TimeSpan RenewAfter = TimeSpan.FromHours(1);

    /// <summary>The path at which the profile is kept between commands.</summary>
    private readonly string kept;

    /// <summary>
    /// This process's own folder. .NET writes a profile in place, so in a shared folder another process could read half
    /// of one.
    /// </summary>
    private readonly DirectoryInfo own;

    private StartUpProfile(string folder, string use)
    {
        kept = Path.Combine(folder, use);
        own = new DirectoryInfo(Path.Combine(folder, Path.GetRandomFileName()));
    }

    private string OwnFile => Path.Combine(own.FullName, FileName);

    /// <summary>
    /// Starts to prepare code by the kept profile of <paramref name="use"/>, a kind of command line. If that profile is
    /// due to be renewed, the caller gets an object to <see cref="Keep"/> at the end, and otherwise null.
    /// </summary>
    public static StartUpProfile? Begin(string use)
    {
        try
        {
            if (UserCache.Folder("start-up") is not { } folder)
                return null;
            var profile = new StartUpProfile(folder, use);
            profile.Start();
            return profile.IsStale() ? profile : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Replaces the kept profile with what this process has recorded.</summary>
    public void Keep()
    {
        try
        {
            own.Create();

            // This ends the recording, and writes the file.
            ProfileOptimization.StartProfile(null);
            if (File.Exists(OwnFile))
                File.Move(OwnFile, kept, overwrite: true);
            own.Delete();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The command has succeeded, and must not fail for want of a cache.
        }
    }

    private bool IsStale()
    {
        var recorded = File.GetLastWriteTimeUtc(kept);
        var installed = File.GetLastWriteTimeUtc(typeof(StartUpProfile).Assembly.Location);
        var now = DateTime.UtcNow;

        // An archive from another time zone can date its files in the future.
        var isUpgraded = recorded < installed && installed <= now;
        return isUpgraded || (now - recorded).Duration() > RenewAfter;
    }

    private void Start()
    {
        own.Create();
        if (File.Exists(kept))
            File.Copy(kept, OwnFile);
        ProfileOptimization.SetProfileRoot(own.FullName);
        ProfileOptimization.StartProfile(FileName);

        // .NET has read the profile by now. Deleting the folder stops it from writing a new one as the process ends.
        File.Delete(OwnFile);
        own.Delete();
    }
}
