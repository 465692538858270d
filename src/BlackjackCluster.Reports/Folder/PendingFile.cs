using System.Text;

namespace BlackjackCluster.Reports;

/// <summary>A text file that is written under a temporary name, so that a reader or a crash never meets half of it.</summary>
internal sealed class PendingFile : IDisposable
{
    private readonly string path,
        temporary;
    private bool committed;

    public PendingFile(string path)
    {
        // The name is fixed, so the next export overwrites what a killed one left.
        (this.path, temporary) = (path, $"{path}.partial");
        Writer = new StreamWriter(
            new FileStream(temporary, FileMode.Create, FileAccess.Write, FileShare.None),
            new UTF8Encoding(false),
            1 << 16
        )
        {
            NewLine = "\n",
        };
    }

    public StreamWriter Writer { get; }

    public static void Write(string path, Action<TextWriter> write)
    {
        using var file = new PendingFile(path);
        write(file.Writer);
        file.Commit();
    }

    public void Commit()
    {
        Writer.Dispose();
        File.Move(temporary, path, overwrite: true);
        committed = true;
    }

    public void Dispose()
    {
        try
        {
            Writer.Dispose();
        }
        finally
        {
            if (!committed)
                File.Delete(temporary);
        }
    }
}
