using System.Globalization;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cluster.Storage.Postgres;

/// <summary>
/// libpq's connection keywords, from the URL, else its service file entry, else a <c>PG*</c> variable.
/// </summary>
internal sealed class LibpqOptions
{
    /// <summary>Every keyword, with the variable that stands in for it.</summary>
    private static readonly Dictionary<string, string?> Variables = new()
    {
        ["host"] = "PGHOST",
        ["hostaddr"] = "PGHOSTADDR",
        ["port"] = "PGPORT",
        ["dbname"] = "PGDATABASE",
        ["user"] = "PGUSER",
        ["password"] = "PGPASSWORD",
        ["passfile"] = "PGPASSFILE",
        ["service"] = "PGSERVICE",
        ["options"] = "PGOPTIONS",
        ["application_name"] = "PGAPPNAME",
        ["fallback_application_name"] = null,
        ["connect_timeout"] = "PGCONNECT_TIMEOUT",
        ["target_session_attrs"] = "PGTARGETSESSIONATTRS",
        ["channel_binding"] = "PGCHANNELBINDING",
        ["require_auth"] = "PGREQUIREAUTH",
        ["gssencmode"] = "PGGSSENCMODE",
        ["krbsrvname"] = "PGKRBSRVNAME",
        ["sslmode"] = "PGSSLMODE",
        ["sslnegotiation"] = "PGSSLNEGOTIATION",
        ["sslrootcert"] = "PGSSLROOTCERT",
        ["sslcert"] = "PGSSLCERT",
        ["sslkey"] = "PGSSLKEY",
        ["sslpassword"] = null,
        ["ssl_min_protocol_version"] = "PGSSLMINPROTOCOLVERSION",
        ["ssl_max_protocol_version"] = "PGSSLMAXPROTOCOLVERSION",

        // These only tune a connection, and bjc has settings of its own for them.
        ["client_encoding"] = null,
        ["keepalives"] = null,
        ["keepalives_idle"] = null,
        ["keepalives_interval"] = null,
        ["keepalives_count"] = null,
        ["tcp_user_timeout"] = null,
        ["sslcompression"] = null,
        ["load_balance_hosts"] = null,

        // See Unsupported.
        ["sslcrl"] = "PGSSLCRL",
        ["sslcrldir"] = "PGSSLCRLDIR",
        ["sslsni"] = "PGSSLSNI",
        ["sslcertmode"] = "PGSSLCERTMODE",
        ["requirepeer"] = "PGREQUIREPEER",
        ["gsslib"] = "PGGSSLIB",
        ["gssdelegation"] = "PGGSSDELEGATION",
        ["replication"] = null,
    };

    /// <summary>What bjc cannot honour and must not ignore, each with the one value that asks for nothing.</summary>
    private static readonly Dictionary<string, string?> Unsupported = new()
    {
        ["sslcrl"] = null,
        ["sslcrldir"] = null,
        ["sslsni"] = "1",
        ["sslcertmode"] = "allow",
        ["requirepeer"] = null,
        ["gsslib"] = null,
        ["gssdelegation"] = "0",
        ["replication"] = "false",
    };

    private readonly Dictionary<string, (string Value, string Origin)> given = [];
    private readonly Func<string, string?> environment;

    /// <exception cref="BadInputException">The URL is malformed, or something cannot be honoured.</exception>
    public LibpqOptions(string url, Func<string, string?> environment)
    {
        this.environment = environment;
        foreach (var (keyword, value) in PostgresUrl.Parse(url))
            Offer(keyword, value, $"--store: {keyword}");
        if ((this["service"] ?? Variable("PGSERVICE")) is { } service)
        {
            foreach (var (keyword, value) in ServiceFile.Read(service, ServiceFiles()))
                Offer(keyword, value, $"The PostgreSQL service {service}: {keyword}");
        }

        foreach (var (keyword, variable) in Variables.Where(pair => pair.Value is not null))
            Offer(keyword, Variable(variable!), variable!);
        if (Variable("PGREQUIRESSL") == "1")
            Offer("sslmode", "require", "PGREQUIRESSL");

        foreach (var (keyword, harmless) in Unsupported)
        {
            if (this[keyword] is { } value && value != harmless)
                throw Bad(keyword, "cannot be honoured by bjc, and is not safe to ignore. Leave it out.");
        }
    }

    public static IReadOnlyCollection<string> Keywords => Variables.Keys;

    public string? this[string keyword] => given.TryGetValue(keyword, out var option) ? option.Value : null;

    /// <summary>One of these values in any case, with or without its hyphens, or null if none is given.</summary>
    public string? Choice(string keyword, params string[] known)
    {
        if (this[keyword] is not { } value)
            return null;
        return Array.Find(known, name => Bare(name).Equals(Bare(value), StringComparison.OrdinalIgnoreCase))
            ?? throw Bad(keyword, $"must be one of: {string.Join(", ", known)}.");

        static string Bare(string name) => name.Replace("-", "");
    }

    public int? Whole(string keyword)
    {
        if (this[keyword] is not { } value)
            return null;
        return int.TryParse(value, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw Bad(keyword, "must be a whole number.");
    }

    /// <summary>Where libpq looks for one of the user's files, or null if there is no such file.</summary>
    public string? UsersFile(string onUnix, string onWindows)
    {
        if (Variable(OperatingSystem.IsWindows() ? "APPDATA" : "HOME") is not { } home)
            return null;
        var path = OperatingSystem.IsWindows()
            ? Path.Combine(home, "postgresql", onWindows)
            : Path.Combine(home, onUnix);
        return File.Exists(path) ? path : null;
    }

    /// <summary>An error that says where the keyword was given.</summary>
    public BadInputException Bad(string keyword, string problem) =>
        new($"{(given.TryGetValue(keyword, out var option) ? option.Origin : $"--store: {keyword}")} {problem}");

    private string? Variable(string name) => environment(name) is { Length: > 0 } value ? value : null;

    private IEnumerable<string> ServiceFiles()
    {
        if ((Variable("PGSERVICEFILE") ?? UsersFile(".pg_service.conf", ".pg_service.conf")) is { } own)
            yield return own;
        yield return Path.Combine(Variable("PGSYSCONFDIR") ?? "/etc/postgresql-common", "pg_service.conf");
    }

    private void Offer(string keyword, string? value, string origin)
    {
        if (value is { Length: > 0 })
            given.TryAdd(keyword, (value, origin));
    }
}
