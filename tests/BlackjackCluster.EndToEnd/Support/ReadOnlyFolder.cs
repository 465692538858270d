namespace BlackjackCluster.EndToEnd.Support;

/// <summary>A folder that the lab's next processes cannot write to, even as root.</summary>
internal sealed class ReadOnlyFolder : IDisposable
{
    private const UnixFileMode Readable = UnixFileMode.UserRead | UnixFileMode.UserExecute;

    private readonly string path;

    public ReadOnlyFolder(Lab lab, string name)
    {
        Needs.That(OperatingSystem.IsLinux(), "Linux");
        path = Directory.CreateDirectory(lab.PathOf(name)).FullName;
        Allow(Readable);
        if (Environment.IsPrivilegedProcess)
            lab.Prefix = [Needs.Program("setpriv"), "--bounding-set=-dac_override", "--inh-caps=-dac_override"];
    }

    public void Dispose() => Allow(Readable | UnixFileMode.UserWrite);

    private void Allow(UnixFileMode mode)
    {
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, mode);
    }
}
