using System.Security.Cryptography;
using System.Text;

namespace BlackjackCluster.Sweeps.Shipping;

/// <summary>One of the files that a command takes along to its workers.</summary>
/// <param name="Name">Its path from the sweep file's folder, with <c>/</c> between the parts.</param>
/// <param name="IsExecutable">Whether its owner may run it.</param>
/// <param name="Content">Its bytes.</param>
internal sealed record ShippedFile(string Name, bool IsExecutable, byte[] Content)
{
    private const int MostNameBytes = 1024;
    private const UnixFileMode ReadAndWrite = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    /// <summary>Names its content, wherever that is stored or sent.</summary>
    public string Digest => field ??= DigestOf(Content);

    /// <summary>For <c>a/b/c</c>, these are <c>a</c> and then <c>a/b</c>.</summary>
    public IEnumerable<string> Folders =>
        Name.Index().Where(letter => letter.Item == '/').Select(slash => Name[..slash.Index]);

    public static string DigestOf(byte[] content) => Convert.ToHexStringLower(SHA256.HashData(content));

    /// <summary>Whether a name stays inside the folder that it is written to, on any system.</summary>
    public static bool IsSafeName(string name) =>
        Encoding.UTF8.GetByteCount(name) <= MostNameBytes
        && !name.Any(letter => char.IsControl(letter) || letter is '\\' or ':')
        && name.Split('/').All(part => part is not ("" or "." or ".."));

    /// <summary>It replaces no file and follows no link.</summary>
    public void WriteInto(string root)
    {
        Directory.CreateDirectory(root);
        foreach (var folder in Folders.Select(folder => Path.Combine(root, folder)))
        {
            if (Directory.CreateDirectory(folder).LinkTarget is not null)
                throw new IOException($"{folder} is a link, so no file is shipped into it.");
        }

        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = IsExecutable ? ReadAndWrite | UnixFileMode.UserExecute : ReadAndWrite;
        using var stream = new FileStream(Path.Combine(root, Name), options);
        stream.Write(Content);
    }
}
