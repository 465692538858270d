using System.Text.RegularExpressions;
using BlackjackCluster.Game;

namespace BlackjackCluster.Policies.Formats;

internal enum FileFormat
{
    Text,

    /// <summary>An .xlsx workbook, or an archive of NumPy or PyTorch.</summary>
    Zip,
    OldWorkbook,
    NumPy,
    Pickle,
}

/// <summary>Tells a file's format by its content, and by its name only where the content cannot.</summary>
internal static partial class FileFormats
{
    public static FileFormat Of(ReadOnlySpan<byte> bytes, string path) =>
        bytes switch
        {
            [(byte)'P', (byte)'K', 3 or 5, ..] => FileFormat.Zip,
            [0xD0, 0xCF, 0x11, 0xE0, ..] => FileFormat.OldWorkbook,
            _ when bytes.StartsWith(NumPyFile.Mark) => FileFormat.NumPy,
            [0x80, >= 2 and <= 5, ..] => FileFormat.Pickle,
            [0x1F, 0x8B, ..] => throw new BadInputException($"{path}: the file is compressed. Unpack it with gunzip."),

            // The oldest pickles have no mark of their own.
            [_, ..] when Extension(path) is ".pkl" or ".pickle" or ".joblib" => FileFormat.Pickle,
            _ when bytes.StartsWith("(dp0\n"u8) || bytes.StartsWith("ccollections\n"u8) => FileFormat.Pickle,
            _ => FileFormat.Text,
        };

    /// <summary>Whether text is JSON, YAML or a printed Python dictionary, and not rows of fields.</summary>
    public static bool IsTree(string text, string path) =>
        Extension(path) is ".json" or ".yaml" or ".yml"
        || StartOfTree().IsMatch(text.AsSpan(0, Math.Min(text.Length, PolicyLimits.LongestLine)));

    /// <summary>
    /// Whether text is YAML or JSON with a counting system's tags or bets. A chart's own "tags" are no count.
    /// </summary>
    public static bool IsCountingSystem(string text) => KeyOfSystem().IsMatch(text);

    private static string Extension(string path) => Path.GetExtension(path).ToLowerInvariant();

    /// <summary>After any comments: a bracket, a key with another key under it, or a tuple as a key.</summary>
    [GeneratedRegex(
        @"\A(?>\s*#.*\n|---\n)*(?>\s*)"
            + @"(?:\{|\[\s*[\[{]|defaultdict\(|[^\n,;:]+:(?> *)(?:[{\[]|\n +[^\n:]+:\s)|\([^\n()]+\):\s)"
    )]
    private static partial Regex StartOfTree();

    [GeneratedRegex(
        @"(?:^ {0,8}|[{,] ?)[""']?(?:bets[""']? *:|tags[""']? *:(?!\s*[\[-]\s*[""']?[a-z]))",
        RegexOptions.Multiline | RegexOptions.IgnoreCase
    )]
    private static partial Regex KeyOfSystem();
}
