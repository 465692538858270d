using System.Security.Cryptography;
using System.Text;
using BlackjackCluster.Sweeps;

namespace BlackjackCluster.Reports;

/// <summary>The sweep file in a results folder. Its last line is a checksum, so that a file which a user wrote or edited is never replaced.</summary>
internal static class SweepCopy
{
    public const string Name = "sweep.yaml";

    private const string Mark = "# checksum ";

    public static string Of(Sweep sweep) => Sealed(sweep.Text);

    public static string PathIn(string directory)
    {
        var file = new FileInfo(Path.Combine(directory, Name));
        return !file.Exists || IsUntouched(File.ReadAllText(file.FullName).ReplaceLineEndings("\n"))
            ? file.FullName
            : Path.Combine(directory, "sweep.filled.yaml");
    }

    private static bool IsUntouched(string text) =>
        text.LastIndexOf(Mark, StringComparison.Ordinal) is >= 0 and var end && text == Sealed(text[..end]);

    private static string Sealed(string text) =>
        $"{text}{Mark}{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 4)}\n";
}
