using System.Text;
using BlackjackCluster.Learning.Parameters;

namespace BlackjackCluster.Sweeps.Learners.Processes;

/// <summary>The end of what a learner has printed. However much that is, it takes the same memory.</summary>
/// <remarks>
/// A progress bar redraws its line after a carriage return, and only its last drawing is kept. A text that redraws the
/// unfinished line of the text before it starts with a carriage return, for <see cref="Join"/> to act on.
/// </remarks>
internal sealed class OutputTail
{
    public const int Capacity = 16 * 1024;

    private const byte Return = (byte)'\r';
    private const byte NewLine = (byte)'\n';

    private readonly byte[] kept = new byte[Capacity];
    private int length;
    private bool isAfterReturn;

    /// <summary>The end of the two texts together.</summary>
    public static string Join(string earlier, string later)
    {
        var tail = new OutputTail();
        tail.Add(Encoding.UTF8.GetBytes(earlier + later));
        return tail.Take().TrimStart('\r');
    }

    public static string LastLines(string text, int count) =>
        string.Join('\n', text.Split('\n', '\r').Where(line => line.Trim().Length > 0).TakeLast(count));

    public void Add(ReadOnlySpan<byte> bytes)
    {
        foreach (var range in bytes.Split(Return))
        {
            isAfterReturn |= range.Start.Value > 0;
            if (bytes[range] is not [var first, ..] part)
                continue;
            if (isAfterReturn && first != NewLine)
                DropLastLine();
            isAfterReturn = false;
            Append(part);
        }
    }

    /// <summary>What has been printed since the last call.</summary>
    public string Take()
    {
        var text = Encoding.UTF8.GetString(kept, 0, length);
        length = 0;
        return DirectionMarks.Escaped(text);
    }

    private void DropLastLine()
    {
        length = kept.AsSpan(0, length).LastIndexOf(NewLine) + 1;
        if (length == 0)
            Append([Return]);
    }

    private void Append(ReadOnlySpan<byte> bytes)
    {
        bytes = bytes[Math.Max(0, bytes.Length - Capacity)..];
        var staying = Math.Min(length, Capacity - bytes.Length);
        kept.AsSpan(length - staying, staying).CopyTo(kept);
        bytes.CopyTo(kept.AsSpan(staying));
        length = staying + bytes.Length;
    }
}
