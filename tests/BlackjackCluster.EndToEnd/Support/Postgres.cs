using BlackjackCluster.Cluster;

namespace BlackjackCluster.EndToEnd;

/// <summary>A real PostgreSQL server of the test's own.</summary>
internal sealed class Postgres : IAsyncDisposable
{
    public const string Password = "s3cret/of@the-lab";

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

        // The server refuses to run as root.
        (this.host, this.prefix) = (
            host,
            [
                .. prefix,
                .. Environment.IsPrivilegedProcess
                    ? (string[])[Needs.Program("runuser", "/usr/sbin"), "-u", "postgres", "--"]
                    : [],
            ]
        );
    }

    public string Url => $"postgres://bjc:{Uri.EscapeDataString(Password)}@{host}:{port}/postgres";

    /// <summary>Over the server's socket file, which reaches into a network namespace too.</summary>
    public string LocalUrl => $"postgres://bjc@localhost:{port}/postgres?host={folder}";

    public static async Task<Postgres> StartAsync(string host = "127.0.0.1", params string[] prefix)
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

    public void Execute(string sql) => Query(sql, _ => 0);

    public List<T> Query<T>(string sql, Func<System.Data.Common.DbDataReader, T> read)
    {
        using var database = new PostgresDatabase(LocalUrl);
        using var connection = database.Open();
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
