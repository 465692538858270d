using System.Text.RegularExpressions;

namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>
/// A sweep's name is also a folder's, on any system, and it must stay plain text in a shell or a spreadsheet.
/// </summary>
internal static partial class SweepName
{
    public static string Allowed =>
        $"up to {SweepLimits.NameLength} letters, digits, '-', '_' and '.', with a letter or digit first and no "
        + "'.' last";

    /// <summary>The cause and the fix, or null for a good name.</summary>
    public static string? Problem(string name)
    {
        if (name.Length > SweepLimits.NameLength || !Safe().IsMatch(name))
            return $"this is not safe as a folder's name. Use {Allowed}.";
        return Device().IsMatch(name) ? "Windows keeps this name for a device. Choose another." : null;
    }

    /// <summary>The name of a sweep whose file gives none.</summary>
    public static string FromFile(string path)
    {
        var name = Unsafe().Replace(Path.GetFileNameWithoutExtension(path), "-");
        name = name[..Math.Min(name.Length, SweepLimits.NameLength)].Trim('-', '_', '.');
        return Problem(name) is null ? name : "sweep";
    }

    [GeneratedRegex(@"\A[\p{L}\p{Nd}][\p{L}\p{M}\p{Nd}._-]*(?<!\.)\z")]
    private static partial Regex Safe();

    [GeneratedRegex(@"[^\p{L}\p{M}\p{Nd}._-]+")]
    private static partial Regex Unsafe();

    [GeneratedRegex(@"\A(con|prn|aux|nul|com[0-9]|lpt[0-9])(\.|\z)", RegexOptions.IgnoreCase)]
    private static partial Regex Device();
}
