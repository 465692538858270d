using System.Text;
using System.Text.Unicode;

namespace BlackjackCluster.Game.Text;

/// <summary>Reads a text file however an editor, a shell or a spreadsheet saved it.</summary>
internal static class UserText
{
    /// <summary>A CRLF in UTF-32, which counts as one byte.</summary>
    private const int WidestCharacter = 8;

    private static readonly Encoding[] UnicodeForms =
    [
        Encoding.UTF32,
        new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
    ];

    /// <summary>
    /// The text, with <c>\n</c> for every line end. The limit counts it as UTF-8, so that it is the same in every
    /// encoding.
    /// </summary>
    public static string Read(string path, int mostBytes) => FromBytes(ReadBytes(path, mostBytes), path, mostBytes);

    /// <summary>The bytes of a file that may be text, unless no encoding brings it within the limit.</summary>
    public static byte[] ReadBytes(string path, int mostBytes) =>
        ReadAtMost(path, (mostBytes + 1L) * WidestCharacter) ?? throw TooLarge(path, mostBytes);

    /// <inheritdoc cref="Read"/>
    public static string FromBytes(byte[] bytes, string path, int mostBytes)
    {
        var text = Decode(bytes);
        if (Encoding.UTF8.GetByteCount(text) > mostBytes)
            throw TooLarge(path, mostBytes);
        return text.Contains('\0')
            ? throw new BadInputException($"{path}: this is not a text file. Save it as plain text.")
            : text;
    }

    public static BadInputException TooLarge(string path, int mostBytes) =>
        new($"{path}: the file is larger than the limit of {mostBytes:N0} bytes. Check that it is the right file.");

    private static string Decode(ReadOnlySpan<byte> bytes) =>
        EncodingOf(bytes)
            .GetString(bytes)
            .TrimStart('\uFEFF')
            .TrimEnd('\x1A')
            .Replace("\r\r\n", "\n")
            .Replace("\r\n", "\n")
            .Replace('\r', '\n');

    private static Encoding EncodingOf(ReadOnlySpan<byte> bytes)
    {
        foreach (var form in UnicodeForms)
        {
            if (bytes.StartsWith(form.Preamble))
                return form;
        }

        // Without a mark, the zeros around the first character tell, as in section 5.2 of the YAML specification.
        return bytes switch
        {
            [_, 0, 0, 0, ..] => UnicodeForms[0],
            [0, 0, 0, _, ..] => UnicodeForms[1],
            [_, 0, ..] => Encoding.Unicode,
            [0, _, ..] => Encoding.BigEndianUnicode,
            _ when bytes.StartsWith(Encoding.UTF8.Preamble) || Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
    }

    /// <summary>Null past the limit. It never asks for the length, which a pipe does not have.</summary>
    private static byte[]? ReadAtMost(string path, long limit)
    {
        if (Directory.Exists(path))
            throw new BadInputException($"{path}: this is a folder. Name a file in it.");
        try
        {
            using var file = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            using var bytes = new MemoryStream();
            var block = new byte[1 << 16];
            while (bytes.Length <= limit)
            {
                var count = file.Read(block);
                if (count == 0)
                    return bytes.ToArray();
                bytes.Write(block, 0, count);
            }

            return null;
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new BadInputException($"{path}: there is no such file. Check the path.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"{path}: the file cannot be read. {error.Message}");
        }
    }
}
