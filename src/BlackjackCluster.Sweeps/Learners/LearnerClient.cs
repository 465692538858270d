using System.Buffers;
using System.Diagnostics;
using System.Text.Json;
using BlackjackCluster.Sweeps.Learners.Processes;
using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Shipping;

namespace BlackjackCluster.Sweeps.Learners;

/// <summary>The learner pauses at the end of the first generation that reaches one of these, or earlier.</summary>
internal readonly record struct PauseAt(long Hands, long Generation = long.MaxValue, double Seconds = PauseAt.Soon)
{
    /// <summary>Often enough for a pause of the sweep to be quick, and too seldom to cost a script anything.</summary>
    public const double Soon = 0.1;
}

/// <summary>
/// The worker's side of docs/reference/protocol.md, with one process. It serves one run, or one after another if it forks
/// for each. After a <see cref="LearnerException"/> or a cancellation it is of no more use.
/// </summary>
internal sealed class LearnerClient : IDisposable
{
    private const int Protocol = 1;
    private const string SavedFolder = "saved";

    /// <summary>A run that is grown must not find the files that its script wrote as it was stopped.</summary>
    private const string OutputBeforeStop = "bjc-files-before-stop.zip";

    /// <summary>Importing a large library from a network disk can take longer than a short generation.</summary>
    private static readonly TimeSpan LeastStartTime = TimeSpan.FromMinutes(5);

    private readonly LearnerProcess process;
    private readonly ArrayBufferWriter<byte> request = new();
    private Problem? problem;
    private TimeSpan timeout;
    private bool hasGreeted;
    private bool isForked;
    private bool hasStopped;
    private TimeSpan withoutProgress;

    public LearnerClient(CommandSpec command, FileBundle bundle, string? gpu, FileDigests digests)
    {
        if (OperatingSystem.IsWindows())
            throw new LearnerException(FailureKind.WorkerLacksCommand, "On Windows, commands need a worker in WSL.");
        Command = command;
        process = new LearnerProcess(command.Arguments, bundle, gpu);
        RunFolder = new RunFolder(process.Folder.Work, process.Folder.Temporary);
        OutsideFiles = new OutsideFiles(digests);
    }

    public CommandSpec Command { get; }

    /// <summary>
    /// The file that <see cref="Save"/> writes and <see cref="Start"/> resumes from. It is absent if nothing was saved.
    /// </summary>
    public string ArchivePath => process.Folder["agent.zip"];

    /// <summary>Likewise for what the run has written into its folder. It is absent while there is nothing.</summary>
    public string OutputPath => process.Folder["output.zip"];

    /// <summary>That of the present run.</summary>
    public Problem Problem => problem ?? throw new InvalidOperationException("No run has started.");

    public RunFolder RunFolder { get; }

    public OutsideFiles OutsideFiles { get; }

    /// <summary>Whether it owns its loop. A script has no policy before its first generation.</summary>
    public bool IsScript { get; private set; }

    public bool HasReadBudget { get; private set; }

    /// <summary>Whether a script has run out by itself.</summary>
    public bool HasEnded { get; private set; }

    public long Hands { get; private set; }

    public IReadOnlyList<string> UnreadParams { get; private set; } = [];

    /// <summary>Those of its interpreter and libraries, by name, if it has told them.</summary>
    public IReadOnlyDictionary<string, string> Versions { get; private set; } = new Dictionary<string, string>();

    /// <summary>The last values of each number that the last <see cref="Train"/> reported.</summary>
    public IReadOnlyList<RecentValues> Recent { get; private set; } = [];

    /// <summary>The generations of the present run so far.</summary>
    public long Generation { get; private set; }

    private string Patience => $"{timeout.TotalSeconds:0.###} s. If that is as it should be, raise 'timeout'";

    /// <summary>Begins a run, or goes on with the one in <see cref="ArchivePath"/> after some generations.</summary>
    public void Start(RunSpec spec, long generations, long handsSoFar, CancellationToken abandon)
    {
        timeout = TimeSpan.FromSeconds(spec.Command.TimeoutSeconds);
        Generation = generations;
        Hands = handsSoFar;
        (HasEnded, HasReadBudget, hasStopped, withoutProgress) = (false, false, false, TimeSpan.Zero);
        var saved = generations == 0 ? null : Unpacked();
        RestoreOutput();
        if (!hasGreeted)
            Greet(abandon);
        OutsideFiles.BeginRun(spec.Command);
        if (problem?.Id != spec.Problem)
        {
            problem = spec.ReadProblem();
            File.WriteAllText(process.Folder["cells.csv"], problem.FixedRowsAsCsv());
        }

        var started = Ask("start", "ok", Fields, abandon);
        (isForked, IsScript) = (started.Is("forked"), started.Is("script"));

        // Starting may have begun a log anew, or made a file that the run had replaced since.
        RestoreOutput();

        void Fields(Utf8JsonWriter json)
        {
            RunFields.Write(json, spec);
            json.WriteString("cells", process.Folder["cells.csv"]);
            json.WriteNumber("generation", generations);
            json.WriteNumber("hands", handsSoFar);
            json.WriteString("load", saved);
        }
    }

    /// <summary>Trains for one generation or more, and returns the numbers that those reported.</summary>
    public List<NamedNumber> Train(PauseAt pause, CancellationToken abandon)
    {
        var began = Stopwatch.GetTimestamp();
        var reply = Ask("train", "trained", Fields, abandon);
        var hands = Translated("train", () => reply.Whole("hands"));
        HasEnded = reply.Is("ended");
        withoutProgress = hands > Hands ? TimeSpan.Zero : withoutProgress + Stopwatch.GetElapsedTime(began);
        if (hands < Hands || (hands == Hands && (!IsScript || withoutProgress > timeout)) || (HasEnded && hands == 0))
            throw LearnerException.OfRun(
                Problem is NoGame
                    ? "The learner reports no step, so its budget would never be reached. Report steps above 0."
                    : "The learner finishes no hand, so its budget would never be reached. "
                        + "Play in run.env() or run.vector_env(n), or set 'rules: none' to count steps."
            );
        if (hands > SweepFiles.SweepLimits.Hands * 2)
            throw LearnerException.OfRun($"The learner reports more {Problem.Unit} than any budget allows.");
        Generation = Translated("train", () => reply.OptionalWhole("generations")) ?? Generation + 1;
        Hands = hands;
        Recent = Translated("train", reply.Recent);
        return Translated("train", reply.Metrics);

        void Fields(Utf8JsonWriter json)
        {
            json.WriteNumber("generation", Generation);
            json.WriteNumber("until", pause.Hands);
            json.WriteNumber("most", pause.Generation - Generation);
            json.WriteNumber("seconds", pause.Seconds);
        }
    }

    /// <summary>Asks the policy all that the problem wants to know, and grades the answers.</summary>
    public Grade Grade(CancellationToken abandon)
    {
        try
        {
            return Problem.Grade(question => Answer(question, abandon));
        }
        catch (WrongAnswerException wrong)
        {
            throw LearnerException.OfAnswer(wrong.Message);
        }
    }

    /// <summary>Packs the agent and the run's files. Returns why the agent could not be saved, or null.</summary>
    public string? Save(CancellationToken abandon)
    {
        string? problem = null;
        try
        {
            var folder = process.Folder.Emptied(SavedFolder);
            Ask("save", "ok", json => json.WriteString("folder", folder), abandon);
            AgentArchive.Pack(folder, ArchivePath);
        }
        catch (LearnerException failure) when (failure.LearnerIsAlive && !failure.IsOfFullDisk())
        {
            File.Delete(ArchivePath);
            problem = OutputTail.LastLines(failure.Message, 1);
        }

        RunFolder.Pack(OutputPath);
        return problem;
    }

    /// <summary>What the learner shows of its insides, by name. It saves itself on the way, to no effect.</summary>
    public Dictionary<string, string> Probe(CancellationToken abandon)
    {
        var folder = process.Folder.Emptied(SavedFolder);
        return Ask("save", "ok", Fields, abandon).TextsByName("probe");

        void Fields(Utf8JsonWriter json)
        {
            json.WriteString("folder", folder);
            json.WriteBoolean("probe", true);
        }
    }

    /// <summary>After <see cref="Save"/>, lets a script unwind and exit, and packs what it wrote as it did.</summary>
    public void StopScript(CancellationToken abandon)
    {
        Stop(abandon);
        var before = Path.Combine(process.Folder[SavedFolder], OutputBeforeStop);
        if (File.Exists(OutputPath))
            File.Move(OutputPath, before);
        else
            File.WriteAllBytes(before, []);
        RunFolder.Pack(OutputPath);
        try
        {
            if (File.Exists(ArchivePath) && DigestOf(before) != DigestOf(OutputPath))
                AgentArchive.Pack(process.Folder[SavedFolder], ArchivePath);
        }
        catch (LearnerException failure) when (failure.LearnerIsAlive)
        {
            // The agent and the earlier files are too large together, so the run grows by replay.
            File.Delete(ArchivePath);
        }

        static string? DigestOf(string path) =>
            new FileInfo(path) is { Exists: true, Length: > 0 } ? Attachment.Of(path, 0).Digest : null;
    }

    /// <summary>Ends the run. True if nothing of it is left, so that this process can fork another.</summary>
    public bool TryEndRun(CancellationToken abandon)
    {
        try
        {
            if (isForked && !hasStopped)
                Stop(abandon);
            process.Output.Take();
            File.Delete(OutputPath);
            return isForked && RunFolder.TryReset();
        }
        catch (Exception error) when (error is LearnerException or IOException or UnauthorizedAccessException)
        {
            // The run has its result already, and the guard clears up whatever is in the way.
            return false;
        }
    }

    /// <summary>The end of what it has printed since the last call.</summary>
    public string TakeOutput() => process.Folder.WithoutPaths(process.Output.Take());

    public void Dispose() => process.Dispose();

    private byte[] Answer(Question question, CancellationToken abandon)
    {
        var file = new FileInfo(process.Folder["policy"]);
        File.Delete(file.FullName);
        if (question.Rows is not null)
            File.WriteAllBytes(process.Folder["rows"], question.Rows);
        Ask("policy", "ok", Fields, abandon);
        question.CheckSize(file.Exists ? file.Length : 0);
        return File.ReadAllBytes(file.FullName);

        void Fields(Utf8JsonWriter json)
        {
            json.WriteString("path", file.FullName);
            if (question.Rows is not null)
                json.WriteString("rows", process.Folder["rows"]);
        }
    }

    private void Stop(CancellationToken abandon)
    {
        hasStopped = true;
        try
        {
            Ask("end", "ok", _ => { }, abandon);
        }
        catch (LearnerException exit) when (exit.ExitCode == 0)
        {
            // It was not forked, or it left a helper process behind.
            isForked = false;
        }
    }

    private void RestoreOutput()
    {
        if (!File.Exists(OutputPath))
            return;
        using var archive = File.OpenRead(OutputPath);
        AgentArchive.Unpack(archive, process.Folder.Work, overwrite: true);
    }

    private string Unpacked()
    {
        var folder = process.Folder.Emptied(SavedFolder);
        using var archive = File.OpenRead(ArchivePath);
        AgentArchive.Unpack(archive, folder);
        if (new FileInfo(Path.Combine(folder, OutputBeforeStop)) is { Exists: true } earlier)
        {
            earlier.MoveTo(OutputPath, overwrite: true);
            if (earlier.Length == 0)
                earlier.Delete();
        }

        return folder;
    }

    private void Greet(CancellationToken abandon)
    {
        process.Launch();
        var startTime = timeout > LeastStartTime ? timeout : LeastStartTime;
        var hello = Translated("hello", () => Expect("hello", process.Exchange([], startTime, abandon)));
        var version = Translated("hello", () => hello.Whole("protocol"));
        if (version != Protocol)
            throw new LearnerException(
                FailureKind.WorkerLacksCommand,
                $"The learner speaks protocol {version}, and this bjc {Protocol}. Install the same version of both."
            );
        hasGreeted = true;
        RunFolder.NoteImport();
    }

    private LearnerReply Ask(string type, string expected, Action<Utf8JsonWriter> fields, CancellationToken abandon)
    {
        request.ResetWrittenCount();
        using (var json = new Utf8JsonWriter(request))
        {
            json.WriteStartObject();
            json.WriteString("type", type);
            fields(json);
            json.WriteEndObject();
        }

        request.Write("\n"u8);
        return Translated(type, () => Expect(expected, process.Exchange(request.WrittenSpan, timeout, abandon)));
    }

    private LearnerReply Expect(string type, ReadOnlyMemory<byte> line)
    {
        var reply = LearnerReply.Parse(line);
        OutsideFiles.Note(reply, isShared: reply.Type == "hello");
        HasReadBudget |= reply.Is("tied");
        UnreadParams = reply.Texts("unread");
        if (reply.TextsByName("versions") is { Count: > 0 } versions)
            Versions = versions;
        if (reply.Type == "error")
            throw LearnerException.OfError(process.Folder.WithoutPaths(reply.Message), reply.Is("missing"));
        return reply.Type == type ? reply : throw new InvalidDataException($"it did not answer with '{type}'");
    }

    /// <summary>Puts what can go wrong with a process into the user's terms.</summary>
    private T Translated<T>(string step, Func<T> talk)
    {
        try
        {
            return talk();
        }
        catch (InvalidDataException error)
        {
            throw LearnerException.OfRun($"The learner broke the protocol: {error.Message}");
        }
        catch (TimeoutException)
        {
            throw LearnerException.OfRun(
                !hasGreeted ? "The learner timed out before it began. Does it reach bjc.init or bjc.serve?"
                : IsScript && step == "train" ? $"The script timed out: it did not call run.report for {Patience}."
                : $"The learner timed out: '{step}' took over {Patience}."
            );
        }
        catch (LearnerExitedException exit) when (hasGreeted)
        {
            throw LearnerException.OfExit(exit.Code);
        }
        catch (LearnerExitedException exit)
        {
            process.Dispose();
            var output = TakeOutput();
            var failure = LearnerException.OfEarlyExit(exit.Code, Command.Arguments[0], output);
            failure.Log = output;
            throw failure;
        }
    }
}
