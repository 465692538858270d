using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using Microsoft.Win32.SafeHandles;

namespace BlackjackCluster.Cluster.Storage.Sqlite;

/// <summary>The ways to open a file of a SQLite store.</summary>
internal static partial class SqliteFile
{
    private const int ReadOnly = 0;
    private const int NoSuchFile = 2;

    /// <summary>A connection string for the file, with parameters of SQLite's URIs such as <c>mode=ro</c>.</summary>
    public static string Settings(string path, string parameters, bool isPooled)
    {
        var escaped = path.Replace("%", "%25").Replace("?", "%3f").Replace("#", "%23");
        var uri = $"file:{escaped}?{parameters}";
        return new SqliteConnectionStringBuilder { DataSource = uri, Pooling = isPooled }.ToString();
    }

    /// <summary>A connection of its own, which shares no cached page with another.</summary>
    public static SqliteConnection Open(string path, string parameters)
    {
        var connection = new SqliteConnection(Settings(path, parameters, isPooled: false));
        connection.Open();
        return connection;
    }

    /// <summary>
    /// The file's bytes, or null if there is no such file. .NET's own way to open a file also asks for a shared lock,
    /// which NFS refuses beside SQLite's locks.
    /// </summary>
    public static FileStream? OpenBytes(string path)
    {
        if (OperatingSystem.IsWindows())
            return File.Exists(path)
                ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
                : null;
        var descriptor = OpenDescriptor(path, ReadOnly);
        if (descriptor >= 0)
            return new FileStream(new SafeFileHandle(descriptor, ownsHandle: true), FileAccess.Read);
        return Marshal.GetLastPInvokeError() == NoSuchFile
            ? null
            : throw new IOException($"{path} cannot be read: {Marshal.GetLastPInvokeErrorMessage()}.");
    }

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int OpenDescriptor(string path, int flags);
}
