using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Analysis.Shoes.Exams;

/// <summary>
/// Keeps solved exams in a folder. A file that is missing, damaged or cannot be written only costs the time to solve.
/// Of the processes that need the same exam at once, one solves it and the others wait.
/// </summary>
/// <param name="folder">The folder, or null to keep nothing.</param>
internal sealed class ExamCache(string? folder)
{
    /// <summary>An exam takes some 30 MB, so only the files that were last used are kept.</summary>
    public const int MostFiles = 16;

    private const string Extension = ".exam";

    /// <summary>A file this fresh is kept beyond that number, or a sweep of many rule sets would solve each again.</summary>
    private static readonly TimeSpan InUseFor = TimeSpan.FromDays(1);

    /// <summary>A process that holds the lock for longer than this may have been suspended.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(5);

    public static ExamCache OfUser => new(UserCache.Folder("exams"));

    /// <summary>Reads the exam, or solves and keeps it. The arguments are those of <see cref="ExamSolver"/>.</summary>
    /// <exception cref="BadInputException">There is no exam for these rules.</exception>
    public Exam Get(
        ShoeRules rules,
        int? threads = null,
        Action<double>? onProgress = null,
        CancellationToken cancellation = default
    )
    {
        // The largest bet changes grades, but nothing that is solved.
        var settings = ShoeRulesText.Settings(rules with { MaxBet = 1 });
        var id = Checksum(
            1,
            Encoding.UTF8.GetBytes($"{Exam.Version} {RandomStream.Version} {string.Join(' ', settings)}")
        );
        var path = folder is null ? null : Path.Combine(folder, $"{id:x16}{Extension}");
        if (path is not null && Read(path, id, rules) is { } kept)
            return kept;
        onProgress?.Invoke(0);
        using var turn = path is null ? null : TakeTurn(path, cancellation);
        if (path is not null && Read(path, id, rules) is { } solvedMeanwhile)
            return solvedMeanwhile;
        var exam = ExamSolver.Solve(rules, threads ?? Environment.ProcessorCount, onProgress, cancellation);
        if (path is not null)
            Write(path, id, exam);
        return exam;
    }

    /// <summary>Waits while another process solves this exam. Returns null where no lock is to be had.</summary>
    private static FileStream? TakeTurn(string path, CancellationToken cancellation)
    {
        for (var waited = Stopwatch.StartNew(); waited.Elapsed < LongestWait; )
        {
            try
            {
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                var name = Path.ChangeExtension(path, ".lock");
                return new(name, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
            }
            catch (IOException error) when (FileLocks.IsHeld(error))
            {
                cancellation.WaitHandle.WaitOne(100);
                cancellation.ThrowIfCancellationRequested();
            }
            catch (Exception error) when (IsFileError(error))
            {
                break;
            }
        }

        return null;
    }

    private static bool IsFileError(Exception error) => error is IOException or UnauthorizedAccessException;

    /// <summary>
    /// A file has the basic chart's win, the shoes, the deals, the choices, and a checksum of the id and all those.
    /// </summary>
    private static ulong Checksum(ulong id, Exam exam)
    {
        var sum = Checksum(id, BitConverter.GetBytes(exam.BasicWin));
        sum = Checksum(sum, Bytes(exam.Shoes));
        sum = Checksum(sum, Bytes(exam.Deals));
        return Checksum(sum, Bytes(exam.Choices));
    }

    /// <summary>
    /// Every step can be undone, so damage to one word always shows. This is not SHA-256, for which .NET needs the
    /// platform's OpenSSL, and Python's library must work without that.
    /// </summary>
    private static ulong Checksum(ulong sum, ReadOnlySpan<byte> bytes)
    {
        const ulong Odd = 0x9E3779B97F4A7C15;
        var words = MemoryMarshal.Cast<byte, ulong>(bytes);
        foreach (var word in words)
            sum = BitOperations.RotateLeft((sum + word) * Odd, 29);
        foreach (var rest in bytes[(words.Length * sizeof(ulong))..])
            sum = BitOperations.RotateLeft((sum + rest) * Odd, 29);
        return sum;
    }

    private static Span<byte> Bytes<T>(T[] values)
        where T : unmanaged => MemoryMarshal.AsBytes(values.AsSpan());

    private static Exam? Read(string path, ulong id, ShoeRules rules)
    {
        try
        {
            Exam exam;
            using (var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete))
            {
                var basicWin = Read<double>(file, 1)[0];
                var picked = Read<ExamShoe>(file, rules.ExamShoes);
                var deals = Read<ExamDeal>(file, rules.ExamShoes * Exam.DealsPerShoe);
                var choiceBytes = file.Length - file.Position - sizeof(ulong);
                if (choiceBytes is < 0 or > int.MaxValue)
                    return null;
                var choices = Read<ExamChoice>(file, (int)choiceBytes / Unsafe.SizeOf<ExamChoice>());
                exam = new Exam(rules, picked, deals, choices, basicWin);
                if (Read<ulong>(file, 1)[0] != Checksum(id, exam))
                    return null;
            }

            MarkUsed(path);
            return exam;
        }
        catch (Exception error) when (IsFileError(error))
        {
            return null;
        }
    }

    private static T[] Read<T>(FileStream file, int count)
        where T : unmanaged
    {
        var values = new T[count];
        file.ReadExactly(Bytes(values));
        return values;
    }

    private static void MarkUsed(string path)
    {
        try
        {
            File.SetLastWriteTimeUtc(path, DateTime.UtcNow);
        }
        catch (Exception error) when (IsFileError(error))
        {
            // A cache that can only be read still serves.
        }
    }

    private static void Write(string path, ulong id, Exam exam)
    {
        try
        {
            var folder = Directory.CreateDirectory(Path.GetDirectoryName(path)!);

            // A draft that a crash leaves behind has the same extension, so it is dropped in time like an unused exam.
            var draft = Path.ChangeExtension(path, Path.GetRandomFileName() + Extension);
            using (var file = File.Create(draft))
            {
                file.Write(BitConverter.GetBytes(exam.BasicWin));
                file.Write(Bytes(exam.Shoes));
                file.Write(Bytes(exam.Deals));
                file.Write(Bytes(exam.Choices));
                file.Write(BitConverter.GetBytes(Checksum(id, exam)));
            }

            File.Move(draft, path, overwrite: true);
            var files = folder.GetFiles("*" + Extension).OrderByDescending(file => file.LastWriteTimeUtc);
            foreach (
                var unused in files.Skip(MostFiles).Where(file => DateTime.UtcNow - file.LastWriteTimeUtc > InUseFor)
            )
                unused.Delete();
        }
        catch (Exception error) when (IsFileError(error))
        {
            // The exam is solved again the next time.
        }
    }
}
