using System.CommandLine;
using System.Net;
using BlackjackCluster.Cluster;
using BlackjackCluster.Game;
using BlackjackCluster.Sweeps;
using Microsoft.Extensions.Logging;

namespace BlackjackCluster.Cli;

/// <summary>The options of every command that starts a node.</summary>
internal sealed class NodeFlags
{
    private readonly Option<long> threads;
    private readonly KeyOption key = new();
    private readonly Option<HostAndPort> listen = Address(
        "--listen",
        "Where other nodes connect. The default is a free loopback port."
    );
    private readonly Option<HostAndPort> advertise = Address(
        "--advertise",
        "The address that other nodes use, where it differs from --listen."
    );
    private readonly Option<HostAndPort> apiListen;
    private readonly Option<string> hocon = CommonOptions.Parsed(
        "--hocon",
        "FILE",
        "Akka settings that override the built-in ones.",
        path => HoconOverride.Check(UserText.Read(path, HoconOverride.MostBytes), path)
    );

    private readonly Option<LogFormat> logFormat = CommonOptions.Choice<LogFormat>(
        "--log-format",
        "How logs are written to standard error. The default is text."
    );
    private readonly Option<LogLevel> logLevel = CommonOptions.Choice<LogLevel>(
        "--log-level",
        "The least that is logged."
    );

    public NodeFlags(Command command, int leastThreads, string apiHelp)
    {
        threads = CommonOptions.Threads("How many simulators this process runs.", leastThreads);
        apiListen = Address("--api-listen", apiHelp);
        foreach (var option in new Option[] { threads, listen, advertise, apiListen, key, hocon, logFormat, logLevel })
            command.Add(option);
    }

    public static Option<HostAndPort[]> Join(string description) =>
        CommonOptions.Parsed<HostAndPort[]>("--join", "HOST:PORT,...", description, text =>
            text.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(HostAndPort.Parse)
                .Distinct()
                .ToArray()
                is { Length: > 0 } contacts
            && contacts.All(contact => contact.Port != 0 && !contact.IsWildcard)
                ? contacts
                : throw new BadInputException("Give each coordinator's own host and port.")
        );

    public int Threads(ParseResult parsed) => (int)parsed.GetValue(threads);

    public bool Listens(ParseResult parsed) => parsed.GetValue(listen) is not null;

    public HostAndPort? ApiListen(ParseResult parsed) => parsed.GetValue(apiListen);

    public NodeOptions Read(ParseResult parsed, IReadOnlyList<HostAndPort> join, LogLevel usualLevel)
    {
        var bind = parsed.GetValue(listen) ?? HostAndPort.AnyLoopback;
        var known = parsed.GetValue(advertise)
            ?? (bind.IsWildcard ? bind with { Host = Dns.GetHostName().ToLowerInvariant() } : bind);
        if (known.IsWildcard)
            throw new BadInputException(
                $"--advertise {known}: no node can connect to that. Give this machine's name or address."
            );
        if (
            known.IsLoopback
            && join.FirstOrDefault(contact => !contact.IsLoopback && IPAddress.TryParse(contact.Host, out _))
                is { } remote
        )
            throw new BadInputException(
                $"--join {remote}: it cannot reach this node on {known.Host}. Add --listen with this machine's address, such as --listen 0.0.0.0:0."
            );

        var recent = new RecentLog();
        var level = parsed.GetResult(logLevel) is null ? usualLevel : parsed.GetValue(logLevel);
        return new NodeOptions(key.LoadOrCreate(parsed), NodeLogging.Create(parsed.GetValue(logFormat), level, recent))
        {
            Threads = Threads(parsed),
            Listen = bind,
            Advertise = known with { Port = known.Port == 0 ? bind.Port : known.Port },
            Join = join,
            Hocon = parsed.GetValue(hocon) ?? "",
            RecentLog = recent,
        };
    }

    private static Option<HostAndPort> Address(string name, string description) =>
        CommonOptions.Parsed(name, "HOST:PORT", description, HostAndPort.Parse);
}
