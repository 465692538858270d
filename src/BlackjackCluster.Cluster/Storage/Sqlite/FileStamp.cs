namespace BlackjackCluster.Cluster.Storage.Sqlite;

/// <summary>What tells that a file has been written. A file that is missing has the default stamp.</summary>
internal readonly record struct FileStamp(DateTime Written, long Length)
{
    /// <summary>It opens the file, since NFS may answer for a mere name from a cache that is a minute old.</summary>
    public static FileStamp Of(string path)
    {
        using var file = SqliteFile.OpenBytes(path);
        return file is null ? default : new FileStamp(File.GetLastWriteTimeUtc(file.SafeFileHandle), file.Length);
    }
}
