using System.Text.RegularExpressions;
using BlackjackCluster.Learning.Parameters;
using BlackjackCluster.Sweeps.Learners.Processes;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Learners;

/// <summary>A command's run cannot go on here. The message is the same for every run that fails alike.</summary>
internal sealed partial class LearnerException(FailureKind kind, string cause)
    : Exception(DirectionMarks.Escaped(cause))
{
    private const int NotExecutable = 126;
    private const int NotFound = 127;
    private const int TracebackLines = 6;
    private const int LeastRoom = 64 << 10;

    public FailureKind Kind => kind;

    /// <summary>The end of what the run printed.</summary>
    public string Log { get; set; } = "";

    /// <summary>The run's curve and files as they were when it failed, if it had begun.</summary>
    public RunRecord? Record { get; set; }

    /// <summary>Whether the learner gave a whole answer, and so can be asked again.</summary>
    public bool LearnerIsAlive { get; init; }

    /// <summary>Null unless the learner has exited by itself.</summary>
    public int? ExitCode { get; private init; }

    /// <summary>For an answer that is an error, or a wrong policy.</summary>
    public static LearnerException OfAnswer(string cause) => new(FailureKind.Learner, cause) { LearnerIsAlive = true };

    public static LearnerException OfRun(string cause) => new(FailureKind.Learner, cause);

    /// <summary>For a learner that ended before its hello.</summary>
    public static LearnerException OfEarlyExit(int code, string program, string output)
    {
        var lastLine = OutputTail.LastLines(output, 1);
        if (code is NotFound or NotExecutable)
        {
            var isProgram = lastLine.Contains($"{program}: ", StringComparison.Ordinal);
            var problem = code == NotFound ? "is not on the worker's PATH" : "is not executable";
            var cause = isProgram ? $"The program '{program}' {problem}." : $"The command cannot start: {lastLine}";
            return new LearnerException(FailureKind.WorkerLacksCommand, cause);
        }

        // An exit handler or a wrapping script may print more after the error.
        var lastError = PythonError().Matches(output).LastOrDefault()?.Value ?? "";
        if (lastError.StartsWith("ModuleNotFoundError", StringComparison.Ordinal))
            return new LearnerException(FailureKind.WorkerLacksCommand, Missing(lastError) + InterpreterHint(program));
        if (code == 0)
            return OfRun("The command ended without becoming a learner. Does it call bjc.init or bjc.serve?");
        if (code > 128)
            return OfExit(code);
        var lastLines = OutputTail.LastLines(output, TracebackLines);
        return OfRun($"The learner exited with code {code} as it started.{FolderHint(lastLine)}\n{lastLines}".Trim());
    }

    public static LearnerException OfExit(int code) =>
        (code - 128) switch
        {
            Posix.SigKill => new(FailureKind.Killed, "The learner was killed, by a user or for lack of memory."),
            Posix.SigTerm or Posix.SigInt or Posix.SigHup => new(FailureKind.Killed, "The learner was told to end."),
            Posix.SigSegv => OfRun("The learner crashed with a segmentation fault."),
            Posix.SigAbort => OfRun("The learner aborted."),
            > 0 and <= 64 => OfRun($"The learner was ended by signal {code - 128}."),
            _ => new(FailureKind.Learner, $"The learner exited with code {code}.") { ExitCode = code },
        };

    /// <summary>For the learner's own report of an exception.</summary>
    public static LearnerException OfError(string message, bool moduleMissing) =>
        moduleMissing
            ? new LearnerException(FailureKind.WorkerLacksConfig, Missing(OutputTail.LastLines(message, 1)))
            : OfAnswer($"The learner raised an error.{FolderHint(message)}\n{message.TrimEnd()}");

    /// <summary>
    /// Ask before the learner's folder is removed. NumPy and PyTorch do not always say that a disk is full, but their
    /// last write has then taken all the room that there was.
    /// </summary>
    public bool IsOfFullDisk() =>
        Message.Contains("No space left on device", StringComparison.Ordinal)
        || Message.Contains("Disk quota exceeded", StringComparison.Ordinal)
        || new DriveInfo(Path.GetTempPath()).AvailableFreeSpace < LeastRoom;

    private static string Missing(string error) =>
        $"{error}. Install it where the worker runs, or list it under 'files' if it is your own.";

    private static string InterpreterHint(string program)
    {
        var name = Path.GetFileName(program).StartsWith("python", StringComparison.Ordinal) ? program : "python3";
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.GetFullPath(Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);
        return path is null ? "" : $" The worker's '{name}' is {path}. To use another, start bjc in its venv.";
    }

    private static string FolderHint(string error) =>
        error.Contains("No such file", StringComparison.Ordinal)
            ? " It runs in a private folder, which holds only its script and what 'files' lists."
            : "";

    [GeneratedRegex(@"^[\w.]*(Error|Exception): .*", RegexOptions.Multiline)]
    private static partial Regex PythonError();
}
