using System.CommandLine;
using System.Net;
using BlackjackCluster.Cli.Options;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Trust;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;
using Microsoft.Extensions.Logging;

namespace BlackjackCluster.Cli.Nodes;

/// <summary>The options of every command that starts a node.</summary>
internal sealed class NodeFlags
{
    private readonly Option<long> threads;
    private readonly KeyOption key = new();
    private readonly LearnerFlags commands;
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
        commands = new LearnerFlags(command);
    }

    public static Option<HostAndPort[]> Join(string description) =>
        CommonOptions.Parsed("--join", "HOST:PORT,...", description, Coordinators);

    public static Option<HostAndPort[]> Connect(string description) =>
        CommonOptions.Parsed("--connect", "HOST:PORT,...", description, Coordinators);

    public int Threads(ParseResult parsed) => (int)parsed.GetValue(threads);

    /// <summary>Whether it has an address that workers could be given.</summary>
    public bool TakesWorkers(ParseResult parsed) => Listens(parsed) || ApiListen(parsed) is not null;

    private bool Listens(ParseResult parsed) => parsed.GetValue(listen) is not null;

    public HostAndPort? ApiListen(ParseResult parsed) => parsed.GetValue(apiListen);

    /// <summary>The options of a node that others join, or that joins others, and so needs a key file.</summary>
    public NodeOptions Read(ParseResult parsed, IReadOnlyList<HostAndPort> join, LogLevel usualLevel) =>
        Read(parsed, join, usualLevel, key.LoadOrCreate);

    /// <summary>The options of <c>bjc run</c>, which is quiet and needs no key file unless workers can join.</summary>
    public NodeOptions ReadForRun(ParseResult parsed) =>
        Listens(parsed) || Threads(parsed) == 0
            ? Read(parsed, [], LogLevel.Information)
            : Read(parsed, [], LogLevel.Warning, key.LoadOrImprovise);

    /// <summary>The options of a worker that dials out. Its health port, if any, gets a key of its own.</summary>
    public NodeOptions ReadForDialling(ParseResult parsed, IReadOnlyList<HostAndPort> coordinators)
    {
        if (Listens(parsed) || parsed.GetValue(advertise) is not null)
            throw new BadInputException("--connect listens on nothing. Leave out --listen and --advertise.");
        var dialOut = new DialOutOptions(coordinators, key.LoadForDialling(parsed));
        return Read(parsed, [], LogLevel.Information, _ => KeyFile.Unsaved()) with { DialOut = dialOut };
    }

    private NodeOptions Read(
        ParseResult parsed,
        IReadOnlyList<HostAndPort> join,
        LogLevel usualLevel,
        Func<ParseResult, ClusterKey> loadKey
    )
    {
        var bind = parsed.GetValue(listen) ?? HostAndPort.AnyLoopback;
        var advertised = Advertised(parsed, bind);
        var remote = join.FirstOrDefault(contact => !contact.IsLoopback && IPAddress.TryParse(contact.Host, out _));
        if (advertised.IsLoopback && remote is not null)
            throw new BadInputException(
                $"--join {remote}: it cannot reach this node on {advertised.Host}. "
                    + "Add --listen with this machine's address, such as --listen 0.0.0.0:0. "
                    + "A worker can use --connect instead."
            );

        var recent = new RecentLog();
        var level = parsed.GetResult(logLevel) is null ? usualLevel : parsed.GetValue(logLevel);
        return new NodeOptions(loadKey(parsed), NodeLogging.Create(parsed.GetValue(logFormat), level, recent))
        {
            Threads = Threads(parsed),
            Commands = commands.Read(parsed),
            Listen = bind,
            Advertise = advertised,
            Join = join,
            Hocon = parsed.GetValue(hocon) ?? "",
            RecentLog = recent,
        };
    }

    private HostAndPort Advertised(ParseResult parsed, HostAndPort bind)
    {
        var known = parsed.GetValue(advertise)
            ?? (bind.IsWildcard ? bind with { Host = Dns.GetHostName().ToLowerInvariant() } : bind);
        if (known.IsWildcard)
            throw new BadInputException(
                $"--advertise {known}: no node can connect to that. Give this machine's name or address."
            );
        return known.Port == 0 ? known with { Port = bind.Port } : known;
    }

    private static HostAndPort[] Coordinators(string text)
    {
        var contacts = HostAndPort.ParseList(text);
        return contacts.Any(contact => contact.Port == 0 || contact.IsWildcard)
            ? throw new BadInputException("Give each coordinator's own host and port.")
            : contacts;
    }

    private static Option<HostAndPort> Address(string name, string description) =>
        CommonOptions.Parsed(name, "HOST:PORT", description, HostAndPort.Parse);
}
