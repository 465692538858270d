using System.Text;

namespace BlackjackCluster.Game.Text;

/// <summary>
/// Reads a user's text file as UTF-8, or in the encoding that its byte-order mark names. A byte that is not valid there
/// becomes <see cref="StrayByte"/>. That is harmless in a comment, so each reader refuses it only within a value.
/// </summary>
internal static class UserText
{
    /// <summary>Unicode's replacement character.</summary>
    public const char StrayByte = '\uFFFD';

    /// <summary>What to tell the user about a <see cref="StrayByte"/>, after the place where it is.</summary>
    public const string NotUtf8 = "it has a character that is not UTF-8. Save the file as UTF-8.";

    /// <summary>The most bytes of a file that count as one towards its limit. That is a CRLF in UTF-32.</summary>
    private const int WidestCharacter = 8;

    /// <summary>
    /// The file's text, with <c>\n</c> for every line end. The limit applies to that text as UTF-8, so that it is the
    /// same in every encoding.
    /// </summary>
    public static string Read(string path, int mostBytes) => FromBytes(ReadBytes(path, mostBytes), path, mostBytes);

    /// <summary>The bytes of a file. It is refused if no encoding could bring it within the limit.</summary>
    public static byte[] ReadBytes(string path, int mostBytes)
    {
        if (Directory.Exists(path))
            throw new BadInputException($"{path}: this is a folder. Name a file in it.");
        try
        {
            // A pipe has no length to ask for, so a file is too large if it fills a buffer that is one byte too long.
            using var file = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            var buffer = GC.AllocateUninitializedArray<byte>((mostBytes + 1) * WidestCharacter + 1);
            var count = file.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            return count < buffer.Length ? buffer[..count] : throw TooLarge(path, mostBytes);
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

    /// <inheritdoc cref="Read"/>
    public static string FromBytes(byte[] bytes, string path, int mostBytes)
    {
        using var reader = new StreamReader(new MemoryStream(bytes));
        var text = reader
            .ReadToEnd()
            .TrimStart('\uFEFF')
            .TrimEnd('\x1A')
            .Replace("\r\r\n", "\n")
            .Replace("\r\n", "\n")
            .Replace('\r', '\n');
        if (Encoding.UTF8.GetByteCount(text) > mostBytes)
            throw TooLarge(path, mostBytes);
        return text.Contains('\0')
            ? throw new BadInputException($"{path}: this is not a text file in UTF-8. Save it as UTF-8 text.")
            : text;
    }

    public static BadInputException TooLarge(string path, int mostBytes) =>
        new($"{path}: the file is larger than the limit of {mostBytes:N0} bytes. Check that it is the right file.");
}
