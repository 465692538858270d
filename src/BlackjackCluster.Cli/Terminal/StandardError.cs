using System.Text;

namespace BlackjackCluster.Cli.Terminal;

/// <summary>
/// Standard error, which drops what cannot be written. It carries only progress and notes, and a full disk under a log
/// file must not end a sweep.
/// </summary>
internal sealed class StandardError(TextWriter console) : TextWriter
{
    public override Encoding Encoding => console.Encoding;

    public override void Write(char value) => Write(value.ToString());

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        try
        {
            console.Write(value);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // There is nowhere left to say so. .NET reports a closed file as a lack of access.
        }
    }
}
