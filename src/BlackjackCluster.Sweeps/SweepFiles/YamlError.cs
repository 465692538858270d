using BlackjackCluster.Game.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Tokens;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>
/// Finds the line to blame for a syntax error. The parser names where it gave up, which can be long after a bracket or
/// a quote was left open, and for some errors it names the start of the file.
/// </summary>
internal static class YamlError
{
    private const string Advice = "Check the indentation, brackets and quotes.";

    /// <param name="text">The file.</param>
    /// <param name="error">What the parser threw.</param>
    /// <param name="lastSound">The line of the last value that it read.</param>
    /// <param name="scanned">The line that it had looked ahead to.</param>
    public static (int Line, string Cause) Explain(string text, Exception error, int lastSound, int scanned)
    {
        var lines = text.Split('\n');
        var placed = error as YamlException;
        var isPlaced = placed?.End.Index > 0 && placed.End.Line >= lastSound;
        var line = Math.Min(isPlaced ? (int)placed!.End.Line : scanned, lines.Length);

        var bracket = OpenBracket(text, isPlaced ? placed!.End.Index : text.Length);
        if (bracket is null && FirstTabbed(lines, lastSound, Math.Max(line, scanned)) is { } tabbed)
            return (tabbed, "this line is indented with a tab, which YAML forbids. Use spaces.");
        if (placed is not null && placed.Message.Contains("quoted scalar", StringComparison.Ordinal))
            line = (int)placed.Start.Line;
        else if (bracket is not null && IsNeverClosed(text, bracket))
            return Near((int)bracket.Start.Line, $"The '{text[(int)bracket.Start.Index]}' is never closed.");
        else if (!isPlaced && bracket is not null)
            line = lastSound;
        return Near(line, placed is null ? Advice : $"{placed.Message.TrimEnd('.')}. {Advice}");

        (int, string) Near(int blamed, string cause) =>
            (blamed, $"this is not valid YAML near '{Excerpt.Of(lines[blamed - 1].Trim())}'. {cause}");
    }

    private static int? FirstTabbed(string[] lines, int first, int last)
    {
        for (var line = first; line <= Math.Min(last, lines.Length); line++)
        {
            if (lines[line - 1].TrimStart(' ').StartsWith('\t') && !lines[line - 1].TrimStart().StartsWith('#'))
                return line;
        }

        return null;
    }

    /// <summary>The innermost bracket that is open where the text stops making sense.</summary>
    private static Token? OpenBracket(string text, long stop)
    {
        Stack<Token> open = [];
        var scanner = new Scanner(new StringReader(text));
        try
        {
            while (open.Count <= SweepLimits.Nesting && scanner.MoveNext() && scanner.Current is not Error)
            {
                var token = scanner.Current!;
                if (token.Start.Index >= stop)
                    break;
                if (token is FlowSequenceStart or FlowMappingStart)
                    open.Push(token);
                else if (token is FlowSequenceEnd or FlowMappingEnd && !open.TryPop(out _))
                    break;
            }
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            // The error that is being explained.
        }

        return open.TryPeek(out var innermost) ? innermost : null;
    }

    private static bool IsNeverClosed(string text, Token bracket)
    {
        var rest = text.AsSpan((int)bracket.Start.Index);
        return rest[0] == '[' ? rest.Count('[') > rest.Count(']') : rest.Count('{') > rest.Count('}');
    }
}
