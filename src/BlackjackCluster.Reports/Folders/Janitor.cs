using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace BlackjackCluster.Reports.Folders;

/// <summary>
/// A shell that tidies up if this process dies, even by SIGKILL. It reads its orders from a pipe, which the system
/// closes at our death, and carries them out as it exits. Disposing it cancels the orders.
/// </summary>
internal sealed partial class Janitor : IDisposable
{
    /// <summary>In a session of its own, the shell also outlives a signal to our whole process group.</summary>
    private const string Launch = "trap '' HUP INT TERM; command -v setsid >/dev/null && exec setsid sh; exec sh";

    private readonly Process? shell;

    /// <param name="litter">The full paths to remove, in this order.</param>
    /// <param name="heldLock">A locked file, which stays locked until the shell is done.</param>
    public Janitor(IEnumerable<string> litter, SafeFileHandle? heldLock = null)
    {
        if (OperatingSystem.IsWindows())
            return;

        // Unlike the handles that .NET opens, a duplicate is inherited.
        using var inherited = heldLock is null ? null : new SafeFileHandle(dup(heldLock), ownsHandle: true);
        shell = Process.Start(
            new ProcessStartInfo("/bin/sh", ["-c", Launch])
            {
                RedirectStandardInput = true,
                WorkingDirectory = "/",
                Environment = { ["PATH"] = $"/usr/bin:/bin:{Environment.GetEnvironmentVariable("PATH")}" },
            }
        );
        Order(
            $$"""
            move() { if [ -e "$1" ] && [ ! -e "$2" ]; then mv "$1" "$2"; fi; }
            finish() { :; }
            tidy() { finish; rm -rf {{string.Join(' ', litter.Select(Quoted))}}; }
            trap tidy EXIT
            """
        );
    }

    /// <summary>
    /// Has the shell first make those of these moves that are still to be made. They are one function, so an order
    /// that is cut short moves nothing.
    /// </summary>
    public void Finish(IEnumerable<(string From, string To)> moves) =>
        Order(
            $"finish() {{ :\n{string.Concat(moves.Select(move => $"move {Quoted(move.From)} {Quoted(move.To)}\n"))}}}"
        );

    public void Dispose()
    {
        shell?.Kill();
        shell?.WaitForExit();
        shell?.Dispose();
    }

    private static string Quoted(string path) => $"'{path.Replace("'", @"'\''")}'";

    [LibraryImport("libc")]
    private static partial int dup(SafeFileHandle file);

    private void Order(string script) => shell?.StandardInput.Write($"{script}\n");
}
