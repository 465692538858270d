using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Analysis.Shoes.Exams;

/// <summary>
/// Keeps solved exams in a folder. A file that is missing, damaged or cannot be written only costs the time to solve.
/// Processes that solve the same exam at once each put a whole file in place, with the same contents.
/// </summary>
/// <param name="folder">The folder, or null to keep nothing.</param>
internal sealed class ExamCache(string? folder)
{
    /// <summary>An exam takes some 40 MB, so only the files that were last used are kept.</summary>
    public const int MostFiles = 16;

    private const string Extension = ".exam";

    public static ExamCache OfUser => new(UserCache.Folder("exams"));

    /// <summary>Reads the exam, or solves and keeps it. The arguments are those of <see cref="ExamSolver"/>.</summary>
    /// <exception cref="BadInputException">There is no exam for these rules.</exception>
    public Exam Get(
        ShoeRules rules,
        int shoes = Exam.FullSize,
        int? threads = null,
        Action<double>? onProgress = null,
        CancellationToken cancellation = default
    )
    {
        // The largest bet changes grades, but nothing that is solved.
        var settings = ShoeRulesText.Settings(rules with { MaxBet = 1 });
        var id = SHA256.HashData(
            Encoding.UTF8.GetBytes($"{Exam.Version} {RandomStream.Version} {shoes} {string.Join(' ', settings)}")
        );
        var path = folder is null ? null : Path.Combine(folder, Convert.ToHexStringLower(id, 0, 12) + Extension);
        if (path is not null && Read(path, id, rules, shoes) is { } kept)
            return kept;
        var exam = ExamSolver.Solve(rules, shoes, threads ?? Environment.ProcessorCount, onProgress, cancellation);
        if (path is not null)
            Write(path, id, exam);
        return exam;
    }

    private static bool IsFileError(Exception error) => error is IOException or UnauthorizedAccessException;

    /// <summary>
    /// A file has the basic chart's win, the shoes, the deals, the choices, and a digest of the id and all those.
    /// </summary>
    private static byte[] Digest(byte[] id, Exam exam)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(id);
        hash.AppendData(BitConverter.GetBytes(exam.BasicWin));
        hash.AppendData(Bytes(exam.Shoes));
        hash.AppendData(Bytes(exam.Deals));
        hash.AppendData(Bytes(exam.Choices));
        return hash.GetHashAndReset();
    }

    private static Span<byte> Bytes<T>(T[] values)
        where T : unmanaged => MemoryMarshal.AsBytes(values.AsSpan());

    private static Exam? Read(string path, byte[] id, ShoeRules rules, int shoes)
    {
        try
        {
            Exam exam;
            using (var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete))
            {
                var basicWin = Read<double>(file, 1)[0];
                var picked = Read<ExamShoe>(file, shoes);
                var deals = Read<ExamDeal>(file, shoes * Exam.DealsPerShoe);
                var choiceBytes = file.Length - file.Position - SHA256.HashSizeInBytes;
                if (choiceBytes is < 0 or > int.MaxValue)
                    return null;
                var choices = Read<ExamChoice>(file, (int)choiceBytes / Unsafe.SizeOf<ExamChoice>());
                exam = new Exam(rules, picked, deals, choices, basicWin);
                if (!Read<byte>(file, SHA256.HashSizeInBytes).SequenceEqual(Digest(id, exam)))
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

    private static void Write(string path, byte[] id, Exam exam)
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
                file.Write(Digest(id, exam));
            }

            File.Move(draft, path, overwrite: true);
            foreach (
                var unused in folder
                    .GetFiles("*" + Extension)
                    .OrderByDescending(file => file.LastWriteTimeUtc)
                    .Skip(MostFiles)
            )
                unused.Delete();
        }
        catch (Exception error) when (IsFileError(error))
        {
            // The exam is solved again the next time.
        }
    }
}
