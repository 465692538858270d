using System.Security.Cryptography;
using System.Text;

namespace BlackjackCluster.Reports.ResultFiles;

/// <summary>
/// The sweep files in a results folder. The last line of each is a checksum, so that a file which a user wrote or
/// edited is never replaced.
/// </summary>
internal static class SweepCopy
{
    public const string Name = "sweep.yaml";

    private const string Mark = "# checksum ";
    private const int ChecksumBytes = 4;

    public static void Write(string directory, string name, string text) =>
        PendingFile.Write(PathIn(directory, name), writer => writer.Write(Sealed(text)));

    /// <summary>Where the copy of this name goes: under another name if the user's own file has that one.</summary>
    public static string PathIn(string directory, string name)
    {
        var path = Path.Combine(directory, name);
        return !File.Exists(path) || IsUntouched(path) ? path : Path.ChangeExtension(path, ".filled.yaml");
    }

    /// <summary>Removes an earlier export's copy.</summary>
    public static void Remove(string directory, string name)
    {
        var path = PathIn(directory, name);
        if (File.Exists(path) && IsUntouched(path))
            File.Delete(path);
    }

    private static bool IsUntouched(string path)
    {
        var text = File.ReadAllText(path).ReplaceLineEndings("\n");
        var end = text.LastIndexOf(Mark, StringComparison.Ordinal);
        return end >= 0 && text == Sealed(text[..end]);
    }

    private static string Sealed(string text) =>
        $"{text}{Mark}{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, ChecksumBytes)}\n";
}
