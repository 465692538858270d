using System.Runtime;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cli;

/// <summary>
/// Has .NET note what a command loads and compiles, and do that ahead on a second core the next time. Most of a short
/// command's time goes there. Without a cache folder, the command is only slower.
/// </summary>
internal sealed class StartUpProfile
{
    private const string FileName = "profile";

    /// <summary>Noting costs time, but .NET ignores a profile of another build.</summary>
    private static readonly TimeSpan RenewAfter = TimeSpan.FromHours(1);

    private readonly string kept;

    /// <summary>.NET writes a profile in place, and half of one is of no use. So each process has a folder.</summary>
    private readonly DirectoryInfo own;

    private StartUpProfile(string folder, string use)
    {
        kept = Path.Combine(folder, use);
        own = new DirectoryInfo(Path.Combine(folder, Path.GetRandomFileName()));
    }

    private string OwnFile => Path.Combine(own.FullName, FileName);

    /// <summary>Starts on the last profile of this use. Null if there is no new one to keep at the end.</summary>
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

    public void Keep()
    {
        try
        {
            own.Create();

            // This ends the noting, and writes the file.
            ProfileOptimization.StartProfile(null);
            if (File.Exists(OwnFile))
                File.Move(OwnFile, kept, overwrite: true);
            own.Delete();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The command's own work is done.
        }
    }

    private bool IsStale()
    {
        var noted = File.GetLastWriteTimeUtc(kept);
        var installed = File.GetLastWriteTimeUtc(typeof(StartUpProfile).Assembly.Location);
        var now = DateTime.UtcNow;

        // An archive from another time zone can date its files in the future.
        var isUpgraded = noted < installed && installed <= now;
        return isUpgraded || (now - noted).Duration() > RenewAfter;
    }

    private void Start()
    {
        own.Create();
        if (File.Exists(kept))
            File.Copy(kept, OwnFile);
        ProfileOptimization.SetProfileRoot(own.FullName);
        ProfileOptimization.StartProfile(FileName);

        // It has been read. Without the folder, .NET writes nothing as the process ends.
        File.Delete(OwnFile);
        own.Delete();
    }
}
