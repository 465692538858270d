using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace BlackjackCluster.EndToEnd.Support;

/// <summary>A process that a test started, with all that it has printed.</summary>
internal sealed class ChildProcess : IDisposable
{
    private readonly Process process;
    private readonly ConcurrentQueue<string> output = [],
        errors = [];

    public ChildProcess(
        IEnumerable<string> commandLine,
        string folder,
        IEnumerable<KeyValuePair<string, string?>>? environment = null
    )
    {
        var words = commandLine.ToList();
        var start = new ProcessStartInfo(words[0], words.Skip(1))
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment ?? [])
        {
            if (value is null)
                start.Environment.Remove(name);
            else
                start.Environment[name] = value;
        }

        CommandLine = string.Join(' ', words.Select(Path.GetFileName));
        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => Keep(output, line.Data);
        process.ErrorDataReceived += (_, line) => Keep(errors, line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public string CommandLine { get; }

    /// <summary>The node's address, for a process that is one.</summary>
    public string Address { get; set; } = "";

    public bool HasExited => process.HasExited;

    public int ExitCode => process.ExitCode;

    public string Output => string.Join('\n', output);

    public string Errors => string.Join('\n', errors);

    public JsonNode Json => JsonNode.Parse(Output)!;

    public long ResidentBytes => Fresh().WorkingSet64;

    public long PeakResidentBytes => Fresh().PeakWorkingSet64;

    public TimeSpan ProcessorTime => Fresh().TotalProcessorTime;

    public static async Task<ChildProcess> RunAsync(params string[] commandLine)
    {
        var child = new ChildProcess(commandLine, Path.GetTempPath());
        return await child.ExitAsync();
    }

    /// <summary>Of a process that a child has started. One that waits to be reaped is not alive.</summary>
    public static bool IsAlive(int id) =>
        OperatingSystem.IsLinux() ? StateOf($"/proc/{id}") is not (null or 'Z') : SendSignal(id, 0) == 0;

    public static bool TryKill(int id) => SendSignal(id, 9) == 0;

    public async Task<ChildProcess> ExitAsync()
    {
        await process.WaitForExitAsync().WaitAsync(Wait.Limit);
        return this;
    }

    public async Task<ChildProcess> ExitAsync(int expected)
    {
        await ExitAsync();
        Assert.True(ExitCode == expected, $"{CommandLine} ended with {ExitCode}, not {expected}:\n{Errors}");
        return this;
    }

    public Task LogsAsync(string text) =>
        Wait.UntilAsync($"{CommandLine} to log '{text}'", () => Errors.Contains(text, StringComparison.Ordinal));

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Interrupt() => Signal(2);

    public void Terminate() => Signal(15);

    public void SendUser1() => Signal(OperatingSystem.IsLinux() ? 10 : 30);

    /// <summary>Linux hands the signal to one thread, and the others work on until that one gets a core.</summary>
    public async Task FreezeAsync()
    {
        Signal(OperatingSystem.IsLinux() ? 19 : 17);
        if (OperatingSystem.IsLinux())
            await Wait.UntilAsync($"{CommandLine} to freeze", AllThreadsAreStopped);
    }

    public void Thaw() => Signal(OperatingSystem.IsLinux() ? 18 : 19);

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private static void Keep(ConcurrentQueue<string> lines, string? line)
    {
        if (line is not null)
            lines.Enqueue(line);
    }

    /// <summary>The state letter of a process or thread, by its folder in /proc, or null once it is gone.</summary>
    private static char? StateOf(string folder)
    {
        try
        {
            var fields = File.ReadAllText(Path.Combine(folder, "stat"));
            var endOfName = fields.LastIndexOf(')');
            return fields[endOfName + 2];
        }
        catch (IOException)
        {
            return null;
        }
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int process, int signal);

    private bool AllThreadsAreStopped() =>
        Directory.GetDirectories($"/proc/{process.Id}/task").All(thread => StateOf(thread) == 'T');

    private Process Fresh()
    {
        process.Refresh();
        return process;
    }

    private void Signal(int signal)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        Assert.Equal(0, SendSignal(process.Id, signal));
    }
}
