using System.Globalization;
using System.Net;
using Npgsql;

namespace BlackjackCluster.Cluster.Storage.Postgres;

/// <summary>One of the servers that a URL lists, with libpq's options put into Npgsql's terms.</summary>
internal sealed class PostgresServer
{
    private const int LongestTimeout = 1024;

    private static readonly string DefaultHost =
        OperatingSystem.IsWindows() ? "localhost"
        : Directory.Exists("/var/run/postgresql") ? "/var/run/postgresql"
        : "/tmp";

    private static readonly Dictionary<string, string> AuthMethods = new()
    {
        ["password"] = "Password",
        ["md5"] = "MD5",
        ["gss"] = "GSS",
        ["sspi"] = "SSPI",
        ["scram-sha-256"] = "ScramSHA256",
        ["none"] = "None",
    };

    private readonly LibpqOptions options;
    private readonly PostgresTls tls;

    /// <summary>The name for certificates and passwords. <c>hostaddr</c> may give another to connect to.</summary>
    private readonly string host;

    private PostgresServer(LibpqOptions options, string host, string address, int port)
    {
        this.options = options;
        this.host = host;
        var user = options["user"] ?? Environment.UserName;
        var isSocket = Path.IsPathRooted(address) || address.StartsWith('@');
        var isLoopback = IPAddress.TryParse(address, out var numeric)
            ? IPAddress.IsLoopback(numeric)
            : address.Equals("localhost", StringComparison.OrdinalIgnoreCase);
        tls = new PostgresTls(options, isLocal: isSocket || isLoopback);
        Settings = new NpgsqlConnectionStringBuilder
        {
            Host = address,
            Port = port,
            Username = user,
            Database = options["dbname"] ?? user,
            Options = options["options"],
            ApplicationName = options["application_name"] ?? options["fallback_application_name"] ?? "bjc",
            ClientEncoding = "UTF8",
            Timeout = options.Whole("connect_timeout") switch
            {
                null => 4,
                <= 0 or > LongestTimeout => LongestTimeout,
                int seconds => seconds,
            },
            CommandTimeout = 60,
            KeepAlive = 5,

            // bjc leaves no state in a session, not even a prepared statement, so PgBouncer may pool transactions.
            NoResetOnClose = true,

            SslMode = isSocket ? SslMode.Disable : tls.Mode,
            SslCertificate = options["sslcert"],
            SslKey = options["sslkey"],
            SslPassword = options["sslpassword"],
            SslNegotiation = Choice("sslnegotiation", SslNegotiation.Postgres),
            ChannelBinding = Choice("channel_binding", ChannelBinding.Prefer),
            GssEncryptionMode = Choice("gssencmode", GssEncryptionMode.Disable),
            KerberosServiceName = options["krbsrvname"] ?? "postgres",
        };
        if (Settings.SslNegotiation == SslNegotiation.Direct && Settings.SslMode != SslMode.Require)
            throw options.Bad("sslnegotiation", "is direct, which needs sslmode=require or stronger.");
        LimitAuthentication();
    }

    public NpgsqlConnectionStringBuilder Settings { get; }

    public static List<PostgresServer> ListedIn(LibpqOptions options)
    {
        var addresses = options["hostaddr"]?.Split(',');
        var hosts = options["host"]?.Split(',') ?? addresses ?? [""];
        var ports = (options["port"] ?? "").Split(',');
        if (addresses is not null && addresses.Length != hosts.Length)
            throw options.Bad("hostaddr", "must list one address for each host.");
        if (ports.Length != 1 && ports.Length != hosts.Length)
            throw options.Bad("port", "must list one port, or one for each host.");

        List<PostgresServer> servers = [];
        foreach (var (index, listed) in hosts.Index())
        {
            var host = listed.Length > 0 ? listed : DefaultHost;
            var address = addresses?[index] is { Length: > 0 } numeric ? numeric : host;
            servers.Add(new PostgresServer(options, host, address, PortOf(options, ports[index % ports.Length])));
        }

        return servers;
    }

    /// <summary>A pool of connections, each of which is checked once as it is made.</summary>
    public NpgsqlDataSource CreatePool(Action<NpgsqlConnection> check) =>
        new NpgsqlDataSourceBuilder(Settings.ToString())
            .ConfigureTypeLoading(types => types.EnableTypeLoading(false))
            .UseSslClientAuthenticationOptionsCallback(handshake => tls.Configure(handshake, host))
            .UsePasswordProvider(_ => Password(), (_, _) => ValueTask.FromResult(Password()))
            .UsePhysicalConnectionInitializer(check, _ => throw new NotSupportedException("Stores open in turn."))
            .Build();

    /// <summary>Asked for only when the server demands one.</summary>
    public string Password()
    {
        if (options["password"] is { } given)
            return given;
        var file = options["passfile"] ?? options.UsersFile(".pgpass", "pgpass.conf");
        var name = host == DefaultHost ? "localhost" : host;
        var found = file is null
            ? null
            : PasswordFile.Find(file, name, Settings.Port, Settings.Database!, Settings.Username!);
        return found
            ?? throw new IOException("The server asks for a password. Give it in the URL, PGPASSWORD or ~/.pgpass");
    }

    /// <summary>Why a connection failed, in one line. The outer messages say only at which step it did.</summary>
    public string ReasonOf(Exception error)
    {
        List<string> messages = [];
        for (var cause = error; cause is not null; cause = cause.InnerException)
            messages.Add(cause.Message.TrimEnd('.'));
        var reason = string.Join(": ", messages.Distinct());
        return tls.IsStrictByDefault && reason.Contains("SSL", StringComparison.Ordinal)
            ? $"{reason}. For another machine the default is sslmode=verify-full. Name the server's authority in "
                + "sslrootcert, or on a network that you trust add sslmode=prefer to the URL"
            : reason;
    }

    public override string ToString() =>
        IPAddress.TryParse(host, out _) && host.Contains(':') ? $"[{host}]:{Settings.Port}" : $"{host}:{Settings.Port}";

    private static int PortOf(LibpqOptions options, string text)
    {
        if (text.Length == 0)
            return NpgsqlConnection.DefaultPort;
        return ushort.TryParse(text, CultureInfo.InvariantCulture, out var port) && port > 0
            ? port
            : throw options.Bad("port", "must be a number from 1 to 65535.");
    }

    private T Choice<T>(string keyword, T standard)
        where T : struct, Enum
    {
        var names = Array.ConvertAll(Enum.GetNames<T>(), name => name.ToLowerInvariant());
        return options.Choice(keyword, names) is { } name ? Enum.Parse<T>(name, ignoreCase: true) : standard;
    }

    private void LimitAuthentication()
    {
        var listed = options["require_auth"]?.Split(',', StringSplitOptions.TrimEntries) ?? [];
        var names = Array.ConvertAll(listed, method => method.TrimStart('!'));
        var excluded = listed.Count(method => method.StartsWith('!'));
        if (!names.All(AuthMethods.ContainsKey) || (excluded > 0 && excluded < listed.Length))
            throw options.Bad(
                "require_auth",
                $"must list some of {string.Join(", ", AuthMethods.Keys)}, all or none of them with a !."
            );
        var allowed = excluded == listed.Length ? AuthMethods.Keys.Except(names) : names;

        // Npgsql binds the channel only within SCRAM, so a server could avoid it by offering another method.
        if (Settings.ChannelBinding == ChannelBinding.Require)
            allowed = allowed.Intersect(["scram-sha-256"]);
        if (!allowed.Any())
            throw options.Bad("require_auth", "leaves no way to sign in. Channel binding needs scram-sha-256.");
        Settings.RequireAuth = string.Join(',', allowed.Select(name => AuthMethods[name]));
    }
}
