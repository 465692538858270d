namespace BlackjackCluster.Cluster.Operations;

internal static class ScratchFile
{
    /// <summary>A temporary file, which goes when it is closed.</summary>
    public static FileStream Create() =>
        new(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None,
            1 << 16,
            FileOptions.DeleteOnClose
        );
}
