using System.Diagnostics;
using System.Runtime.InteropServices;

namespace BlackjackCluster.Cli;

/// <summary>The first Ctrl-C or SIGTERM asks a command to wrap up. A second one ends the process at once.</summary>
internal sealed class Signals : IDisposable
{
    /// <summary>
    /// Slurm and systemd signal every process of a job, and its script then passes the same signal on.
    /// </summary>
    private static readonly TimeSpan EchoTime = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource interrupt = new();
    private readonly PosixSignalRegistration[] registrations;
    private Stopwatch? sinceFirst;

    /// <param name="wrapsUp">
    /// False for a command that never looks at <see cref="Interrupt"/>, which the first signal ends.
    /// </param>
    public Signals(bool wrapsUp) =>
        registrations = wrapsUp
            ?
            [
                PosixSignalRegistration.Create(PosixSignal.SIGINT, WrapUp),
                PosixSignalRegistration.Create(PosixSignal.SIGTERM, WrapUp),
            ]
            : [];

    public CancellationToken Interrupt => interrupt.Token;

    public void Dispose()
    {
        foreach (var registration in registrations)
            registration.Dispose();
        interrupt.Dispose();
    }

    private void WrapUp(PosixSignalContext signal)
    {
        var earlier = Interlocked.CompareExchange(ref sinceFirst, Stopwatch.StartNew(), null);
        signal.Cancel = earlier is null || (signal.Signal == PosixSignal.SIGTERM && earlier.Elapsed < EchoTime);
        _ = interrupt.CancelAsync();
    }
}
