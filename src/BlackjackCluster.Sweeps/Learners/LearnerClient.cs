using System.Buffers;
using System.Text.Json;
using BlackjackCluster.Game;
using BlackjackCluster.Sweeps.Learners.Processes;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Learners;

/// <summary>What a generation reports: the hands of the run so far, and the numbers to plot.</summary>
internal sealed record Trained(long Hands, IReadOnlyList<NamedNumber> Metrics);

/// <summary>
/// The worker's side of docs/learner-protocol.md, with one process. It serves one run, or one after another if it forks
/// for each. After a <see cref="LearnerException"/> or a cancellation it is of no more use.
/// </summary>
internal sealed class LearnerClient : IDisposable
{
    private const int Protocol = 1;
    private const string SavedFolder = "saved";

    /// <summary>Importing a large library from a network disk can take longer than a short generation.</summary>
    private static readonly TimeSpan LeastStartTime = TimeSpan.FromMinutes(5);

    private readonly LearnerProcess process;
    private readonly ArrayBufferWriter<byte> request = new();
    private CellTable? cells;
    private TimeSpan timeout;
    private long hands;
    private bool hasGreeted;
    private bool isForked;

    public LearnerClient(CommandSpec command, byte[] bundle, string? gpu, FileDigests digests)
    {
        if (OperatingSystem.IsWindows())
            throw new LearnerException(FailureKind.WorkerLacksCommand, "On Windows, commands need a worker in WSL.");
        Command = command;
        process = new LearnerProcess(command.Arguments, bundle, gpu);
        RunFolder = new RunFolder(process.Folder.Work, process.Folder.Temporary);
        OutsideFiles = new OutsideFiles(digests);
    }

    public CommandSpec Command { get; }

    /// <summary>The file that <see cref="Save"/> writes and <see cref="Start"/> resumes from.</summary>
    public string ArchivePath => process.Folder["agent.zip"];

    /// <summary>Likewise for what the run has written into its folder. It is absent while there is nothing.</summary>
    public string OutputPath => process.Folder["output.zip"];

    public RunFolder RunFolder { get; }

    public OutsideFiles OutsideFiles { get; }

    /// <summary>As of the last <see cref="Save"/>.</summary>
    public IReadOnlyList<string> UnreadParams { get; private set; } = [];

    /// <summary>The generations of the present run so far.</summary>
    public long Generation { get; private set; }

    /// <summary>Begins a run, or goes on with the one in <see cref="ArchivePath"/> after some generations.</summary>
    public void Start(RunSpec spec, long generations, long handsSoFar, CancellationToken abandon)
    {
        timeout = TimeSpan.FromSeconds(spec.Command.TimeoutSeconds);
        Generation = generations;
        hands = handsSoFar;
        RestoreOutput();
        if (!hasGreeted)
            Greet(abandon);
        OutsideFiles.BeginRun(spec.Command);
        var table = CellTable.For(Rules.Parse(spec.Rules));
        if (cells != table)
            File.WriteAllText(process.Folder["cells.csv"], LearnerPolicy.CellsAsCsv(table));
        cells = table;

        var saved = generations == 0 ? null : Unpacked();
        isForked = Ask("start", "ok", Fields, abandon).IsForked;

        // Starting may have begun a log anew, or made a file that the run had replaced since.
        RestoreOutput();

        void Fields(Utf8JsonWriter json)
        {
            json.WriteNumber("seed", spec.Seed);
            json.WriteString("rules", spec.Rules);
            json.WritePropertyName("params");
            json.WriteRawValue(spec.Command.ParamsJson);
            json.WriteString("cells", process.Folder["cells.csv"]);
            json.WriteNumber("generation", generations);
            json.WriteNumber("hands", handsSoFar);
            json.WriteString("load", saved);
        }
    }

    public Trained Train(CancellationToken abandon)
    {
        var reply = Ask("train", "trained", json => json.WriteNumber("generation", Generation), abandon);
        var trained = Translated("train", () => new Trained(reply.Whole("hands"), reply.Metrics()));
        if (trained.Hands <= hands)
            throw LearnerException.OfRun(
                "A generation dealt no hand, so the run would never end. "
                    + "Let each call of train finish a round in run.env() or run.vector_env(n)."
            );
        if (trained.Hands > SweepFiles.SweepLimits.Hands * 2)
            throw LearnerException.OfRun("The learner reports more hands than any run can deal.");
        Generation++;
        hands = trained.Hands;
        return trained;
    }

    /// <summary>The policy as it was written, which <see cref="LearnerPolicy"/> reads.</summary>
    public byte[] Policy(CancellationToken abandon)
    {
        var file = new FileInfo(process.Folder["policy"]);
        File.Delete(file.FullName);
        Ask("policy", "ok", json => json.WriteString("path", file.FullName), abandon);
        var size = file.Exists ? file.Length : 0;
        if (size == 0 || size > LearnerPolicy.MostBytes(cells!))
            throw LearnerPolicy.WrongSize(cells!, size);
        return File.ReadAllBytes(file.FullName);
    }

    public void Save(CancellationToken abandon)
    {
        var folder = process.Folder.Emptied(SavedFolder);
        UnreadParams = Ask("save", "ok", json => json.WriteString("folder", folder), abandon).Texts("unread");
        AgentArchive.Pack(folder, ArchivePath);
        RunFolder.Pack(OutputPath);
    }

    /// <summary>Ends the run. True if nothing of it is left, so that this process can fork another.</summary>
    public bool TryEndRun(CancellationToken abandon)
    {
        if (!isForked)
            return false;
        isForked = false;
        try
        {
            Ask("end", "ok", _ => { }, abandon);
            process.Output.Take();
            File.Delete(OutputPath);
            return RunFolder.TryReset();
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
        if (reply.Type == "error")
            throw LearnerException.OfError(process.Folder.WithoutPaths(reply.Message), reply.IsModuleMissing);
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
                hasGreeted
                    ? $"The learner timed out: '{step}' took over {timeout.TotalSeconds:0.###} s. "
                        + "Make it shorter, or raise 'timeout'."
                    : "The learner timed out before it began to serve. Does it reach bjc.serve?"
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
