using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Cluster.Storage.Postgres;

namespace BlackjackCluster.EndToEnd.Support;

/// <summary>A real PostgreSQL server of the test's own.</summary>
internal sealed class Postgres : IAsyncDisposable
{
    public const string Password = "s3cret/of@the-lab";

    private const string Loopback = "127.0.0.1";

    private readonly string folder = Path.Combine(Path.GetTempPath(), $"bjc-postgres-{Guid.NewGuid():N}");
    private readonly int port = Lab.FreePort();
    private readonly string control,
        host;
    private readonly string[] prefix;

    private Postgres(string host, string[] prefix)
    {
        const string Debian = "/usr/lib/postgresql";
        control = Needs.Program(
            "pg_ctl",
            Directory.Exists(Debian) ? Directory.GetDirectories(Debian).Select(version => $"{version}/bin") : []
        );

        this.host = host;
        this.prefix = [.. prefix, .. AsServerUser];
    }

    /// <summary>The words before a command that refuses to run as root, as the server and PgBouncer do.</summary>
    public static string[] AsServerUser =>
        Environment.IsPrivilegedProcess ? [Needs.Program("runuser", "/usr/sbin"), "-u", "postgres", "--"] : [];

    public int Port => port;

    /// <summary>Holds the server's settings and its socket.</summary>
    public string Folder => folder;

    public string Url => UrlOf("postgres");

    /// <summary>Over the server's socket file, which reaches into a network namespace too.</summary>
    public string LocalUrl => $"postgres://bjc@localhost:{port}/postgres?host={folder}";

    public static async Task<Postgres> StartAsync(string host = Loopback, params string[] prefix)
    {
        var server = new Postgres(host, prefix);
        await server.ControlAsync("init", "-o", "-U bjc --auth-local=trust --auth-host=reject --no-sync --no-locale");
        await File.WriteAllTextAsync(
            Path.Combine(server.folder, "pg_hba.conf"),
            "local all all trust\nhost all all samenet scram-sha-256\n"
        );
        await server.RestartAsync();
        server.Execute($"ALTER ROLE bjc PASSWORD '{Password}'");
        return server;
    }

    public Task RestartAsync() =>
        ControlAsync("start", "-l", Path.Combine(folder, "log"), "-o", $"-p {port} -h {host} -k {folder}");

    /// <summary>Stops the server as a power cut would.</summary>
    public Task CrashAsync() => ControlAsync("stop", "-m", "immediate");

    /// <summary>Makes an empty database, and returns its name.</summary>
    public string NewDatabase()
    {
        var name = $"lab{Guid.NewGuid():N}";
        Execute($"CREATE DATABASE {name}");
        return name;
    }

    /// <summary>A server in a network namespace has no certificate, which its URL has to admit.</summary>
    public string UrlOf(string database, string user = "bjc") =>
        $"postgres://{user}:{Uri.EscapeDataString(Password)}@{host}:{port}/{database}"
        + (host == Loopback ? "" : "?sslmode=disable");

    public PostgresDatabase Connect(string database) =>
        new($"postgres://bjc@localhost:{port}/{database}?host={folder}");

    public void Execute(string sql, string database = "postgres") => Query(sql, _ => 0, database);

    public string Text(string sql, string database) => string.Join(' ', Query(sql, row => $"{row[0]}", database));

    public List<T> Query<T>(string sql, Func<System.Data.Common.DbDataReader, T> read, string database = "postgres")
    {
        using var server = Connect(database);
        using var connection = server.Open();
        return connection.Query(sql, read);
    }

    public async ValueTask DisposeAsync()
    {
        if (File.Exists(Path.Combine(folder, "postmaster.pid")))
            await CrashAsync();
        Directory.Delete(folder, recursive: true);
    }

    private async Task ControlAsync(params string[] arguments)
    {
        using var command = new ChildProcess([.. prefix, control, "-D", folder, .. arguments], Path.GetTempPath());
        await command.ExitAsync(0);
    }
}
