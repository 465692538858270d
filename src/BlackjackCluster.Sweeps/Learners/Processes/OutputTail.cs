using System.Text;

namespace BlackjackCluster.Sweeps.Learners.Processes;

/// <summary>The end of what a learner has printed. However much that is, it takes the same memory.</summary>
internal sealed class OutputTail
{
    public const int Capacity = 16 * 1024;

    private readonly byte[] kept = new byte[Capacity];
    private int length;

    /// <summary>The end of the two texts together.</summary>
    public static string Join(string earlier, string later)
    {
        var tail = new OutputTail();
        tail.Add(Encoding.UTF8.GetBytes(earlier + later));
        return tail.Take();
    }

    public static string LastLines(string text, int count) =>
        string.Join('\n', text.Split('\n').Where(line => line.Trim().Length > 0).TakeLast(count));

    public void Add(ReadOnlySpan<byte> bytes)
    {
        bytes = bytes[Math.Max(0, bytes.Length - Capacity)..];
        var staying = Math.Min(length, Capacity - bytes.Length);
        kept.AsSpan(length - staying, staying).CopyTo(kept);
        bytes.CopyTo(kept.AsSpan(staying));
        length = staying + bytes.Length;
    }

    /// <summary>What has been printed since the last call. Progress bars that redraw a line become lines.</summary>
    public string Take()
    {
        var text = Encoding.UTF8.GetString(kept, 0, length).ReplaceLineEndings("\n");
        length = 0;
        return text;
    }
}
