using System.Buffers;
using System.Diagnostics;
using System.Globalization;
using System.IO.Pipes;
using System.Text;
using BlackjackCluster.Sweeps.Shipping;
using Microsoft.Win32.SafeHandles;

namespace BlackjackCluster.Sweeps.Learners.Processes;

/// <summary>The learner has ended. A code above 128 is that much more than the signal that ended it.</summary>
internal sealed class LearnerExitedException(int code) : Exception($"The learner ended with code {code}.")
{
    public int Code => code;
}

/// <summary>
/// A learner under its guard, and the pipes to it. One thread polls them all, so no pipe can fill up and block another,
/// and what was printed before a reply is known with that reply.
/// </summary>
internal sealed class LearnerProcess : IDisposable
{
    public const int LongestFrame = 1 << 20;

    /// <summary>A pipe that polls as writable takes this much at once, on any system.</summary>
    private const int SafeWrite = 512;

    private const int PollMilliseconds = 100;
    private static readonly TimeSpan CleanUpTime = TimeSpan.FromSeconds(30);

    private readonly byte[] block = new byte[1 << 16];
    private readonly ArrayBufferWriter<byte> reply = new();
    private readonly Process guard;
    private readonly SafeFileHandle? requests;
    private readonly SafeFileHandle? replies;
    private bool hasEnded;

    /// <summary>Makes the folder. The learner waits for <see cref="Launch"/>.</summary>
    public LearnerProcess(IReadOnlyList<string> command, FileBundle bundle, string? gpu)
    {
        // The guard comes first, so that there is no moment at which a folder has nobody to remove it.
        var start = LearnerGuard.StartInfo(Folder.Root);
        LearnerEnvironment.Apply(start.Environment, Folder, gpu);
        guard = Process.Start(start)!;
        try
        {
            Folder.Create(command, bundle);

            // Opened for both directions, a FIFO does not wait for its other end.
            requests = File.OpenHandle(Folder.Requests, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
            replies = File.OpenHandle(Folder.Replies, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public LearnerFolder Folder { get; } = new();

    public OutputTail Output { get; } = new();

    private int OutputFile => FileOf(guard.StandardError);

    private int ExitFile => FileOf(guard.StandardOutput);

    public void Launch() => guard.StandardInput.WriteLine();

    /// <summary>Sends these bytes, and returns the next line, which is good until the next call.</summary>
    /// <exception cref="LearnerExitedException">The learner ended first.</exception>
    /// <exception cref="InvalidDataException">It sent too much.</exception>
    public ReadOnlyMemory<byte> Exchange(ReadOnlySpan<byte> request, TimeSpan timeout, CancellationToken abandon)
    {
        var awake = new AwakeClock();
        Span<PolledFile> files =
        [
            new((int)replies!.DangerousGetHandle(), Posix.Readable),
            new((int)requests!.DangerousGetHandle(), Posix.Writable),
            new(OutputFile, Posix.Readable),
            new(ExitFile, Posix.Readable),
        ];
        ref var fromLearner = ref files[0];
        ref var toLearner = ref files[1];
        ref var printed = ref files[2];
        ref var exit = ref files[3];

        reply.ResetWrittenCount();
        while (true)
        {
            abandon.ThrowIfCancellationRequested();
            if (awake.Tick() > timeout)
                throw new TimeoutException();
            if (request.IsEmpty)
                toLearner.File = -1;
            Posix.Poll(files, PollMilliseconds);

            if (printed.IsReady)
                ReadOutput();
            if (toLearner.IsReady)
                request = request[Posix.Write(toLearner.File, request[..Math.Min(request.Length, SafeWrite)])..];
            if (fromLearner.IsReady && ReadReply(fromLearner.File))
                return reply.WrittenMemory[..^1];
            if (exit.IsReady && !fromLearner.IsReady)
                throw new LearnerExitedException(ReadExitCode());
        }
    }

    /// <summary>Kills the learner with all that it has started, and waits until its folder has gone.</summary>
    public void Dispose()
    {
        if (hasEnded)
            return;
        hasEnded = true;
        guard.StandardInput.BaseStream.Close();
        var start = Stopwatch.GetTimestamp();
        Span<PolledFile> printed = [new(OutputFile, Posix.Readable)];
        while (Stopwatch.GetElapsedTime(start) < CleanUpTime)
        {
            Posix.Poll(printed, PollMilliseconds);
            if (printed[0].IsReady ? !ReadOutput() : guard.HasExited)
                break;
        }

        requests?.Dispose();
        replies?.Dispose();
        if (Directory.Exists(Folder.Root))
            CleanUpForGuard();
        guard.StandardOutput.Dispose();
        guard.StandardError.Dispose();
        guard.Dispose();
    }

    private static int FileOf(StreamReader pipe) =>
        (int)((PipeStream)pipe.BaseStream).SafePipeHandle.DangerousGetHandle();

    /// <summary>False at the end.</summary>
    private bool ReadOutput()
    {
        var count = Posix.Read(OutputFile, block);
        Output.Add(block.AsSpan(0, count));
        return count > 0;
    }

    /// <summary>True once the line is whole.</summary>
    private bool ReadReply(int file)
    {
        var bytes = block.AsSpan(0, Posix.Read(file, block));
        var end = bytes.IndexOf((byte)'\n');
        reply.Write(bytes);
        if (reply.WrittenCount > LongestFrame)
            throw new InvalidDataException($"it sent a line of more than {LongestFrame >> 20} MiB");
        if (end >= 0 && end < bytes.Length - 1)
            throw new InvalidDataException("it sent more than one line in answer to one request");
        return end >= 0;
    }

    private int ReadExitCode()
    {
        // There is no code where the guard itself was killed.
        var text = Encoding.ASCII.GetString(block, 0, Posix.Read(ExitFile, block));
        return int.TryParse(text, CultureInfo.InvariantCulture, out var code) ? code : 128 + Posix.SigKill;
    }

    /// <summary>Someone has killed the guard.</summary>
    private void CleanUpForGuard()
    {
        Posix.KillGroup(guard.Id);
        try
        {
            Directory.Delete(Folder.Root, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A folder that cannot be removed must not hide why the learner ended.
        }
    }
}
