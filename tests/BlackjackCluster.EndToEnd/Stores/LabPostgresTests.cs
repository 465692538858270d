using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Stores;

/// <summary>PostgreSQL as labs and hosted services run it.</summary>
[Slow]
public sealed class LabPostgresTests(SharedPostgres postgres) : IClassFixture<SharedPostgres>, IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task A_role_that_owns_nothing_runs_and_is_told_which_right_it_lacks()
    {
        var server = await postgres.ServerAsync();
        var name = server.NewDatabase();
        await RunTinyAsync(server.UrlOf(name), "first");
        server.Execute(
            $"""
            CREATE ROLE {name} LOGIN PASSWORD '{Postgres.Password}';
            GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA public TO {name}
            """,
            name
        );
        var asGuest = server.UrlOf(name, user: name);
        await RunTinyAsync(asGuest, "second");

        // A right that goes while a coordinator runs ends it too, and is not waited for.
        var coordinator = lab.Start("coordinator", "--store", asGuest, "--threads", "0", "--hocon", "timing.conf");
        await coordinator.LogsAsync("Leading");
        server.Execute($"REVOKE UPDATE ON bjc_store FROM {name}", name);
        Assert.Matches("error: .*permission denied for table bjc_store", (await coordinator.ExitAsync(1)).Errors);

        server.Execute($"REVOKE INSERT ON bjc_runs FROM {name}", name);
        var refused = await lab.Start("run", "tiny.yaml", "--store", asGuest).ExitAsync(1);
        Assert.Contains($"GRANT INSERT ON bjc_runs TO {name}", refused.Errors);
    }

    [Fact]
    public async Task Another_programs_tags_and_journal_are_left_alone()
    {
        var server = await postgres.ServerAsync();
        var name = server.NewDatabase();
        server.Execute(
            "CREATE TABLE tags AS SELECT 'red' AS tag; CREATE TABLE journal AS SELECT 'dear' AS entry",
            name
        );

        await RunTinyAsync(server.UrlOf(name), "tiny");

        Assert.Equal(
            "(red) (dear)",
            server.Text("SELECT tags::text FROM tags UNION ALL SELECT journal::text FROM journal", name)
        );
        const string Others = """
            SELECT relname::text FROM pg_class
            WHERE relnamespace = 'public'::regnamespace AND relname NOT LIKE 'bjc\_%' ORDER BY 1
            """;
        Assert.Equal("journal tags", server.Text(Others, name));
    }

    [Theory]
    [InlineData("localhost", "sslmode=require&sslrootcert=other.crt", "", "not verified by sslrootcert: self.signed")]
    [InlineData("localhost", "sslmode=require", "PGSSLROOTCERT=other.crt", "not verified by sslrootcert")]
    [InlineData("localhost", "", "PGSSLMODE=verify-full", "not verified by the system's authorities")]
    [InlineData("127.0.0.1", "sslrootcert=own.crt", "PGSSLMODE=verify-full", "not for the name 127.0.0.1")]
    [InlineData("localhost", "sslmode=disable&channel_binding=require", "", "SCRAM-SHA-256-PLUS")]
    [InlineData("localhost", "target_session_attrs=standby", "", "not standby")]
    [InlineData("localhost", "password=wrong", "", "password authentication failed")]
    [InlineData("localhost", "sslrootcert=own.crt", "PGSSLMODE=verify-full", null)]
    [InlineData("127.0.0.1", "sslmode=require&sslrootcert=own.crt&ssl_min_protocol_version=TLSv1.3", "", null)]
    [InlineData("localhost", "sslmode=verify-full&sslrootcert=own.crt&hostaddr=127.0.0.1", "", null)]
    [InlineData("localhost", "sslmode=require&channel_binding=require&connect_timeout=9&application_name=x", "", null)]
    [InlineData("127.0.0.1:CLOSED,localhost", "target_session_attrs=read-write", "", null)]
    public async Task Urls_and_variables_mean_what_they_mean_to_psql(
        string hosts,
        string query,
        string variable,
        string? refusal
    )
    {
        var server = await postgres.ServerAsync();
        lab.Write("own.crt", postgres.Certificate);
        lab.Write("other.crt", SharedPostgres.NewCertificate().Certificate);
        if (variable.Split('=') is [var name, var value])
            lab.Variables[name] = value;
        var listed = hosts.Replace("CLOSED", $"{Lab.FreePort()}");

        await AssertAsPsqlAsync($"{server.UrlOf("postgres").Replace("127.0.0.1", listed)}?{query}", refusal);
    }

    [Theory]
    [InlineData("", "not verified by the system's authorities.*sslmode=prefer")]
    [InlineData("?sslrootcert=own.crt", "not for the name")]
    [InlineData("?sslmode=prefer&sslrootcert=other.crt", "not verified by sslrootcert")]
    [InlineData("?sslmode=require", "holds no sweeps")]
    public async Task A_server_that_is_not_named_as_loopback_must_prove_its_name(string query, string outcome)
    {
        var server = await postgres.ServerAsync();
        lab.Write("own.crt", postgres.Certificate);
        lab.Write("other.crt", SharedPostgres.NewCertificate().Certificate);

        // In a mount namespace of its own, bjc finds this name on loopback and takes it for another machine's.
        Needs.Root();
        var hosts = lab.Write("hosts", "127.0.0.1 database\n");
        lab.Prefix =
        [
            Needs.Program("unshare"),
            "--mount",
            "sh",
            "-c",
            $"mount --bind {hosts} /etc/hosts && exec \"$@\"",
            "sh",
        ];
        var url = server.Url.Replace("127.0.0.1", "database") + query;

        Assert.Matches(outcome, (await lab.Start("report", "any", "--store", url).ExitAsync()).Errors);
    }

    [Fact]
    public async Task A_root_certificate_is_used_on_loopback_too()
    {
        var url = $"{(await postgres.ServerAsync()).Url}?sslrootcert=";
        lab.Write("own.crt", postgres.Certificate);
        lab.Write("other.crt", SharedPostgres.NewCertificate().Certificate);

        await lab.Start("report", "any", "--store", $"{url}own.crt").ExitAsync(2);
        var refused = await lab.Start("report", "any", "--store", $"{url}other.crt").ExitAsync(1);
        Assert.Contains("not verified by sslrootcert", refused.Errors);
    }

    [Fact]
    public async Task A_socket_is_reached_and_cannot_pass_for_a_bound_channel()
    {
        var server = await postgres.ServerAsync();
        var url = $"postgresql:///postgres?host={server.Folder}&port={server.Port}&user=bjc";
        await AssertAsPsqlAsync(url, null);
        await AssertAsPsqlAsync($"{url}&channel_binding=require", "authentication method is not allowed");
    }

    [Fact]
    public async Task Variables_a_service_and_the_password_file_fill_in_an_empty_url()
    {
        var server = await postgres.ServerAsync();
        lab.Variables["HOME"] = lab.Folder;
        lab.Variables["PGHOST"] = "127.0.0.1";
        lab.Variables["PGUSER"] = "bjc";
        lab.Variables["PGSERVICE"] = "lab";
        lab.Write(".pg_service.conf", $"[other]\nport=1\n[lab]\n# ours\nport={server.Port}\ndbname=postgres\n");
        lab.Write(".pgpass", $"not a line\nelsewhere:*:*:*:wrong\n127.0.0.1:{server.Port}:*:bjc:{Postgres.Password}\n");
        await AssertAsPsqlAsync("postgresql://", "chmod 600");

        await lab.Launch("chmod", ["600", ".pgpass"]).ExitAsync(0);
        await AssertAsPsqlAsync("postgresql://", null);
    }

    [Theory]
    [InlineData("session")]
    [InlineData("transaction")]
    public async Task A_sweep_runs_through_PgBouncer(string mode)
    {
        var server = await postgres.ServerAsync();
        var name = server.NewDatabase();
        var port = Lab.FreePort();

        // Taking its connections in turn, it gives no two transactions in a row the same session.
        var settings = $"""
            [databases]
            {name} = host={server.Folder} port={server.Port} user=bjc
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = any
            pool_mode = {mode}
            min_pool_size = 3
            server_round_robin = 1
            {(Environment.IsPrivilegedProcess ? "user = postgres" : "")}
            """;
        var bouncer = lab.Launch(Needs.Program("pgbouncer", "/usr/sbin"), [lab.Write("pgbouncer.ini", settings)]);
        await bouncer.LogsAsync("process up");

        var store = $"postgres://bjc@127.0.0.1:{port}/{name}";
        await lab.RunAsync("run", lab.Write("trial.yaml", Trial.Mixed), "--store", store, "--hocon", "timing.conf");
        await Trial.AssertSameAsOneProcessAsync(Trial.Mixed, lab.PathOf("results/trial"));
        Trial.AssertStoredOnce(store);
    }

    private Task<ChildProcess> RunTinyAsync(string store, string name) =>
        lab.RunAsync("run", lab.Write("tiny.yaml", StoreFixtures.Tiny), "--name", name, "--store", store);

    /// <summary>Both connect, or both refuse. Once connected, bjc finds that the database holds no sweeps.</summary>
    private async Task AssertAsPsqlAsync(string url, string? refusal)
    {
        var psql = await lab.Launch(Needs.Program("psql"), ["--no-psqlrc", "--no-password", "-c", "", url]).ExitAsync();
        Assert.True((psql.ExitCode == 0) == (refusal is null), psql.Errors);

        var bjc = await lab.Start("report", "any", "--store", url).ExitAsync(refusal is null ? 2 : 1);
        Assert.Matches(refusal ?? "holds no sweeps", bjc.Errors);
        Assert.DoesNotContain("s3cret", bjc.Errors);
    }
}
