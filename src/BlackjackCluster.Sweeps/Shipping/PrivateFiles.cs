using System.Text.RegularExpressions;

namespace BlackjackCluster.Sweeps.Shipping;

/// <summary>
/// Knows bjc's keys, tokens and stores by their content, since users choose their names. A shipped key would give every
/// worker the whole cluster, and a shipped store would change the digest each time that it grew.
/// </summary>
internal static partial class PrivateFiles
{
    private const string Store = "part of a bjc store";

    /// <summary>bjc reads no more than this of a key file.</summary>
    private const int MostLetters = 64 << 10;

    private const int BlockBytes = 1 << 20;

    /// <summary>32 bytes in the URL form of base 64. Both cases of letter are asked for, which no hex digest has.</summary>
    private const string TokenForm = @"(?=[\w-]*[a-z])(?=[\w-]*[A-Z])[A-Za-z0-9_-]{42}[AEIMQUYcgkosw048](?![\w=-])";

    /// <summary>What SQLite and bjc add to a store's name for the files that they keep beside it.</summary>
    private static readonly string[] StoreSuffixes = ["-wal", "-shm", "-journal", ".lock", ".writer"];

    /// <summary>What a file is, to follow "is", or null for one that may be shipped.</summary>
    public static string? Describe(string path)
    {
        var suffix = Array.Find(StoreSuffixes, suffix => path.EndsWith(suffix, StringComparison.Ordinal));
        if ((suffix is not null && IsStore(path[..^suffix.Length])) || IsStore(path))
            return Store;
        if (!HasContent(path))
            return null;

        using var reader = new StreamReader(Open(path));
        var letters = new char[MostLetters];
        var text = letters.AsSpan(0, reader.ReadBlock(letters));
        if (WorkerKey().IsMatch(text) || (Certificate().IsMatch(text) && PrivateKey().IsMatch(text)))
            return "a key file";
        return Token().IsMatch(text) ? "a file with an API token" : null;
    }

    /// <summary>A young store has its tables in its log alone, and one that is being made has only its lock.</summary>
    private static bool IsStore(string path)
    {
        if (!HasContent(path))
            return File.Exists(path) && File.Exists($"{path}.writer");
        using var file = Open(path);
        var magic = "SQLite format 3\0"u8;
        var start = new byte[magic.Length];
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return magic.SequenceEqual(start) && (HasStoreTable(path) || HasStoreTable($"{path}-wal"));
    }

    /// <summary>SQLite keeps each table's definition as text, on a page that can lie anywhere in the file.</summary>
    private static bool HasStoreTable(string path)
    {
        if (!HasContent(path))
            return false;
        var definition = "CREATE TABLE bjc_store"u8;
        using var file = Open(path);
        var block = new byte[BlockBytes];
        while (true)
        {
            var count = file.ReadAtLeast(block, block.Length, throwOnEndOfStream: false);
            if (block.AsSpan(0, count).IndexOf(definition) >= 0)
                return true;
            if (count < block.Length)
                return false;
            file.Position -= definition.Length;
        }
    }

    /// <summary>A named pipe has no length, and opening it would wait for ever.</summary>
    private static bool HasContent(string path) => new FileInfo(path) is { Exists: true, Length: > 0 };

    private static FileStream Open(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    [GeneratedRegex(@"-----BEGIN BJC WORKER KEY-----\s+[A-Za-z0-9+/]{16}")]
    private static partial Regex WorkerKey();

    [GeneratedRegex(@"-----BEGIN CERTIFICATE-----\s+[A-Za-z0-9+/]{16}")]
    private static partial Regex Certificate();

    [GeneratedRegex(@"-----BEGIN (EC )?PRIVATE KEY-----\s+[A-Za-z0-9+/]{16}")]
    private static partial Regex PrivateKey();

    /// <summary>A token by itself, in an HTTP header, or as the value of something called a token.</summary>
    [GeneratedRegex($@"\A\s*{TokenForm}\s*\z|(?i:bearer |token[""']? ?[:=] ?[""']?){TokenForm}")]
    private static partial Regex Token();
}
