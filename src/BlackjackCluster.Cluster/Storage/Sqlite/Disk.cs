using System.Runtime.InteropServices;

namespace BlackjackCluster.Cluster.Storage.Sqlite;

internal static partial class Disk
{
    /// <summary>Linux's numbers for ext4, XFS, Btrfs, ZFS, F2FS, tmpfs and overlayfs.</summary>
    private static readonly uint[] LocalKinds =
    [
        0xEF53,
        0x58465342,
        0x9123683E,
        0x2FC12FC1,
        0xF2F52010,
        0x01021994,
        0x794C7630,
    ];

    /// <summary>Whether this folder is surely on a disk that no other machine has mounted.</summary>
    public static bool IsLocal(string folder)
    {
        if (!OperatingSystem.IsLinux())
            return !folder.StartsWith(@"\\", StringComparison.Ordinal)
                && new DriveInfo(folder).DriveType == DriveType.Fixed;

        // On Linux DriveInfo overlooks a mount point with a space in its name. The kind is the answer's first field.
        Span<uint> answer = stackalloc uint[64];
        return StatFileSystem(folder, answer) == 0 && LocalKinds.Contains(answer[0]);
    }

    [LibraryImport("libc", EntryPoint = "statfs", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int StatFileSystem(string path, Span<uint> answer);
}
