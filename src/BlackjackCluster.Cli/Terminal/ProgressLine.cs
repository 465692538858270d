using System.Diagnostics;
using BlackjackCluster.Cluster.Operations.Replies;

namespace BlackjackCluster.Cli.Terminal;

/// <summary>A bar that redraws itself on a terminal, and a plain line every few seconds in a log.</summary>
internal sealed class ProgressLine : IDisposable
{
    private const int BarWidth = 10;

    private readonly bool live = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    /// <summary><c>bjc.sweep</c> sets this, and draws its own bar from the plain lines.</summary>
    private readonly bool feedsBar = Environment.GetEnvironmentVariable("BJC_PROGRESS") == "often";
    private readonly Stopwatch running = Stopwatch.StartNew();
    private readonly HashSet<string> noticed = [];
    private (TimeSpan Time, string State)? shown;

    public void Show(SweepStatus status)
    {
        foreach (var notice in (status.Notices ?? []).Where(noticed.Add))
        {
            Console.Error.Write(live ? "\r\e[K" : "");
            Output.Note(notice);
        }

        Show(status.Share, status.ToLine(), status.State);
    }

    /// <summary>Shows how far some work has come. A new state is always shown, however soon it comes.</summary>
    public void Show(double share, string text, string state)
    {
        // A log gets fewer lines the longer the work runs.
        var pause =
            live || feedsBar
                ? TimeSpan.FromMilliseconds(100)
                : TimeSpan.FromSeconds(Math.Clamp(running.Elapsed.TotalSeconds / 10, 2, 60));
        if (shown is { } last && last.State == state && running.Elapsed - last.Time < pause)
            return;
        shown = (running.Elapsed, state);
        if (!live)
        {
            Output.Note(text);
            return;
        }

        // The line must not wrap, or the next one could not replace it.
        var filled = (int)(share * BarWidth);
        var line = $"[{new string('#', filled)}{new string('.', BarWidth - filled)}] {text}";
        Console.Error.Write($"\r\e[?7l{line}\e[K\e[?7h\r");
    }

    public void Dispose()
    {
        if (live && shown is not null)
            Console.Error.WriteLine();
    }
}
