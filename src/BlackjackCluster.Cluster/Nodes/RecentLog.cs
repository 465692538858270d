using BlackjackCluster.Cluster.Protocol;
using Microsoft.Extensions.Logging;

namespace BlackjackCluster.Cluster.Nodes;

internal sealed record LogLine(DateTimeOffset Time, string Level, string Message);

/// <summary>Keeps the latest log lines for <c>log tail</c>.</summary>
internal sealed class RecentLog : ILoggerProvider, ILogger
{
    private const int Capacity = 1000,
        LongestMessage = 4000;

    private readonly Queue<LogLine> lines = [];
    private long count;

    /// <summary>
    /// All lines after a number that an earlier call gave, or else the last few, with the number of the last line.
    /// </summary>
    public (IReadOnlyList<LogLine> Lines, long Last) Tail(int limit, long? after)
    {
        lock (lines)
        {
            // A number from before a restart is too large, and then every line is new.
            var wanted = after is { } seen ? (int)Math.Min(seen > count ? count : count - seen, Capacity) : limit;
            return ([.. lines.TakeLast(wanted)], count);
        }
    }

    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        var message = formatter(state, exception);
        lock (lines)
        {
            lines.Enqueue(
                new LogLine(
                    DateTimeOffset.UtcNow,
                    Names.Of(logLevel),
                    message[..Math.Min(message.Length, LongestMessage)]
                )
            );
            count++;
            if (lines.Count > Capacity)
                lines.Dequeue();
        }
    }

    public void Dispose() { }
}
