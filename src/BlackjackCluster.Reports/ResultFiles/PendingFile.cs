using System.Text;

namespace BlackjackCluster.Reports.ResultFiles;

/// <summary>
/// A text file that is written under a temporary name, so that a reader or a crash never meets half of it.
/// </summary>
internal sealed class PendingFile : IDisposable
{
    private const int BufferSize = 1 << 16;

    private readonly string path;
    private readonly string temporary;
    private bool committed;

    public PendingFile(string path)
    {
        this.path = path;

        // The name is fixed, so the next export overwrites what a killed one left.
        temporary = $"{path}.partial";
        var stream = new FileStream(temporary, FileMode.Create, FileAccess.Write, FileShare.None);
        Writer = new StreamWriter(stream, new UTF8Encoding(false), BufferSize) { NewLine = "\n" };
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
