using System.Diagnostics;

namespace BlackjackCluster.Cluster.Storage.Sqlite;

/// <summary>
/// A temporary folder that goes even if this process is killed. A shell removes it when its input closes, which the
/// system sees to however this process ends. Windows has no such shell, and there a kill leaves the folder.
/// </summary>
internal sealed class ShortLivedFolder : IDisposable
{
    private const string Script = """
        trap '' HUP INT PIPE TERM
        folder=$(mktemp -d "$0/bjc-read-XXXXXX") || exit
        echo "$folder"
        read -r _
        rm -rf "$folder"
        """;

    private readonly Process? shell;

    public ShortLivedFolder()
    {
        if (OperatingSystem.IsWindows())
        {
            Path = Directory.CreateTempSubdirectory("bjc-read-").FullName;
            return;
        }

        var parent = System.IO.Path.GetTempPath();
        shell = Process.Start(
            new ProcessStartInfo("/bin/sh", ["-c", Script, parent])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            }
        )!;
        Path = shell.StandardOutput.ReadLine()
            ?? throw new IOException($"No folder can be made in {parent}. Set TMPDIR to one that you can write.");
    }

    public string Path { get; }

    public void Dispose()
    {
        if (shell is null)
        {
            Directory.Delete(Path, recursive: true);
            return;
        }

        shell.StandardInput.Close();
        shell.WaitForExit();
        shell.Dispose();
    }
}
