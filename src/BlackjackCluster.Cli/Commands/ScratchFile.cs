namespace BlackjackCluster.Cli.Commands;

internal static class ScratchFile
{
    /// <summary>A temporary file that has no name, so that it goes even if the process is killed.</summary>
    public static FileStream Create()
    {
        var file = new FileStream(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.Delete,
            1 << 16
        );
        File.Delete(file.Name);
        return file;
    }
}
