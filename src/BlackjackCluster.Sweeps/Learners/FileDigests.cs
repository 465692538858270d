using System.Security.Cryptography;

namespace BlackjackCluster.Sweeps.Learners;

/// <summary>Remembers files' digests, so that a large data set is read once and not for every run.</summary>
internal sealed class FileDigests
{
    private const int MostKept = 10_000;

    private readonly Dictionary<(string Path, long Length, DateTime Written), string> known = [];

    /// <summary>SHA-256 in hex, or null for what is no readable file with content, such as a pipe.</summary>
    public string? Of(string path)
    {
        try
        {
            var file = new FileInfo(path);
            if (file.LinkTarget is not null)
                file = new FileInfo(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
            if (file is not { Exists: true, Length: > 0 })
                return null;
            var stamp = (file.FullName, file.Length, file.LastWriteTimeUtc);
            if (known.TryGetValue(stamp, out var digest))
                return digest;
            if (known.Count == MostKept)
                known.Clear();
            using var content = file.OpenRead();
            return known[stamp] = Convert.ToHexStringLower(SHA256.HashData(content));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }
}
