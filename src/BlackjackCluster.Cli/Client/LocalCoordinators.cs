using System.ComponentModel;
using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Trust;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cli.Client;

/// <summary>How commands find this user's coordinator without a flag: each leaves a small file while it runs.</summary>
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

    /// <summary>The file goes when the stream is closed. Null where it cannot be written, which costs a flag.</summary>
    public static FileStream? Announce(HostAndPort api, ClusterKey key, Store store)
    {
        try
        {
            if (!Path.IsPathRooted(Folder) || !key.IsSaved)
                return null;
            Directory.CreateDirectory(Folder);
            foreach (var stale in Directory.GetFiles(Folder).Where(file => !IsAlive(file)))
                File.Delete(stale);
            var file = new FileStream(
                Path.Combine(Folder, $"{Environment.ProcessId}"),
                FileMode.Create,
                FileAccess.Write,
                FileShare.Read,
                bufferSize: 0,
                FileOptions.DeleteOnClose
            );
            var storeDigest = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes($"{store.Database}")));
            file.Write(Encoding.UTF8.GetBytes($"{api} {key.Fingerprint} {storeDigest}"));
            return file;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Coordinators of one store are one cluster, and any of them will do.</summary>
    public static HostAndPort[] Find(ClusterKey key)
    {
        var running = Running();
        var withKey = running.FindAll(coordinator => coordinator.Fingerprint == key.Fingerprint);
        var candidates = withKey.Count > 0 ? withKey : running;
        if (candidates.Count == 0)
            throw NoneRunning();
        var addresses = string.Join(", ", candidates.Select(coordinator => coordinator.Api).Order());
        if (candidates.DistinctBy(coordinator => coordinator.StoreDigest).Count() > 1)
            throw new BadInputException(
                $"Several coordinators are running here. Choose one with --api or BJC_API: {addresses}."
            );
        return HostAndPort.ParseList(addresses);
    }

    public static IOException NoneRunning() =>
        new(
            "No coordinator is running here. "
                + "Start 'bjc coordinator' or 'bjc run', or name one with --api HOST:PORT or BJC_API."
        );

    private static List<Announcement> Running()
    {
        var files = Directory.Exists(Folder) ? Directory.GetFiles(Folder) : [];
        return [.. files.Where(IsAlive).Select(Read).OfType<Announcement>()];
    }

    private static Announcement? Read(string file)
    {
        try
        {
            var shared = FileShare.ReadWrite | FileShare.Delete;
            using var reader = new StreamReader(new FileStream(file, FileMode.Open, FileAccess.Read, shared));
            var fields = reader.ReadToEnd().Split(' ');
            return fields.Length == 3 ? new Announcement(fields[0], fields[1], fields[2]) : null;
        }
        catch (IOException)
        {
            return null;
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
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or Win32Exception)
        {
            return false;
        }
    }

    private sealed record Announcement(string Api, string Fingerprint, string StoreDigest);
}
