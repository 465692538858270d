using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using BlackjackCluster.Cluster;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cli;

/// <summary>How commands find this user's coordinator without a flag: each one leaves a small file while it runs.</summary>
internal static class LocalCoordinators
{
    public static bool AnyRunning => Running().Count > 0;

    // Home folders are often shared between machines, and process ids are not.
    private static string Folder =>
        Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "bjc",
            Environment.MachineName
        );

    /// <summary>The file goes when the stream is closed. Null where it cannot be written, which only costs the user a flag.</summary>
    public static FileStream? Announce(HostAndPort api, ClusterKey key, Store store)
    {
        try
        {
            if (!Path.IsPathRooted(Folder))
                return null;
            Directory.CreateDirectory(Folder);
            foreach (var stale in Directory.GetFiles(Folder).Where(file => !IsAlive(file)))
                File.Delete(stale);
            var file = new FileStream(
                Path.Combine(Folder, $"{Environment.ProcessId}"),
                FileMode.Create,
                FileAccess.Write,
                FileShare.Read,
                0,
                FileOptions.DeleteOnClose
            );
            file.Write(
                Encoding.UTF8.GetBytes(
                    $"{api} {key.Fingerprint} {Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes($"{store.Database}")))}"
                )
            );
            return file;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public static HostAndPort Find(ClusterKey key)
    {
        var running = Running();
        var withKey = running.FindAll(fields => fields[1] == key.Fingerprint);
        var candidates = withKey.Count > 0 ? withKey : running;
        if (candidates.Count == 0)
            throw NoneRunning();

        // Coordinators of one store are one cluster, and any of them will do.
        return candidates.DistinctBy(fields => fields[2]).Count() == 1
            ? HostAndPort.Parse(candidates[0][0])
            : throw new BadInputException(
                $"Several coordinators are running here. Choose one with --api or BJC_API: {string.Join(", ", candidates.Select(fields => fields[0]).Order())}."
            );
    }

    public static IOException NoneRunning() =>
        new(
            "No coordinator is running here. Start 'bjc coordinator' or 'bjc run', or name one with --api HOST:PORT or BJC_API."
        );

    private static List<string[]> Running() =>
        [
            .. (Directory.Exists(Folder) ? Directory.GetFiles(Folder) : [])
                .Where(IsAlive)
                .Select(Read)
                .Where(fields => fields.Length == 3),
        ];

    private static string[] Read(string file)
    {
        try
        {
            using var reader = new StreamReader(
                new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
            );
            return reader.ReadToEnd().Split(' ');
        }
        catch (IOException)
        {
            return [];
        }
    }

    private static bool IsAlive(string file)
    {
        try
        {
            // After a crash the id may have passed to a process that started later.
            using var process = Process.GetProcessById(int.TryParse(Path.GetFileName(file), out var id) ? id : -1);
            return process.StartTime.ToUniversalTime() < File.GetLastWriteTimeUtc(file).AddSeconds(5);
        }
        catch (Exception error)
            when (error is ArgumentException or InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            return false;
        }
    }
}
