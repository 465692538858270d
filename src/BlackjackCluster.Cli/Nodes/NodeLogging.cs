using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Protocol;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;

namespace BlackjackCluster.Cli.Nodes;

internal enum LogFormat
{
    Text,
    Json,
}

internal static partial class NodeLogging
{
    private const string Timestamp = "yyyy-MM-ddTHH:mm:ss.fffZ";

    public static ILoggerFactory Create(LogFormat format, LogLevel level, RecentLog recent) =>
        LoggerFactory.Create(logging =>
        {
            logging
                .AddProvider(recent)
                .AddFilter<RecentLog>(
                    (category, line) =>
                        line >= Least(category, level < LogLevel.Information ? level : LogLevel.Information)
                );
            logging
                .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
                .AddFilter<ConsoleLoggerProvider>((category, line) => line >= Least(category, level));
            if (format == LogFormat.Json)
                logging.AddJsonConsole(json => UseTimestamp(json, Timestamp));
            else
                logging.AddSimpleConsole(UseOnePlainLine);
            logging.SetMinimumLevel(LogLevel.Trace);
        });

    [LoggerMessage(9, LogLevel.Information, "Serving HTTP at {Address}")]
    public static partial void Serving(this ILogger log, HostAndPort address);

    private static void UseTimestamp(ConsoleFormatterOptions options, string format)
    {
        options.TimestampFormat = format;
        options.UseUtcTimestamp = true;
    }

    private static void UseOnePlainLine(SimpleConsoleFormatterOptions options)
    {
        UseTimestamp(options, $"{Timestamp} ");
        options.SingleLine = true;
        options.ColorBehavior = LoggerColorBehavior.Disabled;
    }

    /// <summary>ASP.NET's own lines hold request URLs, and a sign-in link is a secret.</summary>
    private static LogLevel Least(string? category, LogLevel level) =>
        category?.StartsWith("Microsoft.", StringComparison.Ordinal) == true && level < LogLevel.Warning
            ? LogLevel.Warning
            : level;
}
