using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Cluster.Storage.Postgres;
using BlackjackCluster.Game;
using BlackjackCluster.Tests.Sweeps;
using CsCheck;
using Npgsql;

namespace BlackjackCluster.Tests.Cluster.Storage.Postgres;

public sealed class LibpqOptionsTests
{
    /// <summary>The first seven follow the examples in libpq's manual.</summary>
    [Theory]
    [InlineData("postgresql://localhost:5433", "me@localhost:5433/me")]
    [InlineData("postgresql://user:secret@localhost/mydb", "user@localhost:5432/mydb")]
    [InlineData("postgresql://h1:123,h2/db?target_session_attrs=any", "me@h1:123/db me@h2:5432/db")]
    [InlineData("postgresql:///mydb?host=localhost&port=5433", "me@localhost:5433/mydb")]
    [InlineData("postgresql://[2001:db8::1234]/db", "me@[2001:db8::1234]:5432/db")]
    [InlineData("postgresql:///db?host=/var/lib/postgresql", "me@/var/lib/postgresql:5432/db")]
    [InlineData("postgresql://%2Fvar%2Flib%2Fpostgresql/db", "me@/var/lib/postgresql:5432/db")]
    [InlineData("postgres://a,b/db?port=7&user=you&dbname=other", "you@a:7/other you@b:7/other")]
    [InlineData(" postgres://:9/db\n", "me@there:9/db")]
    public void A_URL_names_its_servers_and_variables_fill_in_the_rest(string url, string expected)
    {
        var servers = Servers(url, "PGUSER=me", "PGHOST=there");
        var named = servers.Select(server => $"{server.Settings.Username}@{server}/{server.Settings.Database}");
        Assert.Equal(expected, string.Join(' ', named));
    }

    [Fact]
    public void Any_encoded_password_comes_back_and_is_in_no_description() =>
        Gen.String[Gen.Char["@:/?#%&=;,'\" +é[]x"], 1, 12]
            .Seeded()
            .Sample(
                tail =>
                {
                    var url = $"postgres://lab:secret{Uri.EscapeDataString(tail)}@db:6000/runs?sslmode=verify-full";
                    Assert.Equal($"secret{tail}", Servers(url).Single().Password());
                    using var database = new PostgresDatabase(url);
                    Assert.Equal("postgres://db:6000/runs", database.ToString());
                },
                threads: 1
            );

    [Theory]
    [InlineData("postgres://lab:sec/ret@db/runs")]
    [InlineData("postgres://lab:12/secret@db/runs")]
    [InlineData("postgres://lab@db/runs#secret")]
    [InlineData("postgres://lab:12?secret@db/runs")]
    [InlineData("postgres://lab:p@secret@db/runs")]
    [InlineData("postgres:/lab:secret@db/runs")]
    [InlineData("host=db password=secret")]
    [InlineData("dbname=lab;password=secret")]
    [InlineData("dbname=lab password=my secret")]
    [InlineData("mysql://lab:secret@db/runs")]
    [InlineData("postgres://lab@db/runs?secret")]
    [InlineData("postgres://lab@db/runs?password=a&secret=b")]
    public void A_bad_URL_is_refused_without_being_repeated(string url) =>
        Assert.DoesNotContain(
            "sec",
            Assert.Throws<BadInputException>(() => Store.Open(url, StoreAccess.Create)).Message
        );

    [Theory]
    [InlineData("dbname=lab port=5433", "postgresql://?dbname=lab&port=5433")]
    [InlineData("service=lab", "postgresql://?service=lab")]
    [InlineData(" user = me password=x dbname='our lab'", "postgresql://?user=me&dbname=our%20lab")]
    public void Keywords_are_no_file_name_and_are_refused_with_the_URL_to_write(string keywords, string url)
    {
        var refusal = Assert.Throws<BadInputException>(() => Store.Open(keywords, StoreAccess.Create));
        Assert.Contains($"'{url}'", refusal.Message);
        Assert.NotEmpty(PostgresUrl.Parse(url));
    }

    [Theory]
    [InlineData("sslcrl=list.pem", "", "--store: sslcrl cannot be honoured")]
    [InlineData("", "PGREQUIREPEER=postgres", "PGREQUIREPEER cannot be honoured")]
    [InlineData("", "PGSSLMODE=verify", "PGSSLMODE must be one of")]
    [InlineData("sslmode=verify-ca", "", "needs the server's authority")]
    [InlineData("sslmode=require&sslrootcert=missing.crt", "", "sslrootcert cannot be read")]
    [InlineData("sslmode=require&sslrootcert=system", "", "must be verify-full")]
    [InlineData("channel_binding=require&require_auth=md5", "", "leaves no way to sign in")]
    [InlineData("sslmod=require", "", "Did you mean 'sslmode'?")]
    public void What_cannot_be_honoured_is_refused_where_it_was_given(string query, string variable, string error) =>
        Assert.Contains(
            error,
            Assert.Throws<BadInputException>(() => Servers($"postgres://db?{query}", variable)).Message
        );

    [Theory]
    [InlineData("postgres://db/lab", "", "Require")]
    [InlineData("postgres://localhost,db,127.0.0.2,[::1],10.0.0.1/lab", "", "Prefer Require Prefer Prefer Require")]
    [InlineData("postgres://localhost/lab?hostaddr=10.0.0.1", "", "Require")]
    [InlineData("postgres:///lab?host=/run/postgresql", "", "Disable")]
    [InlineData("postgres://db/lab?sslmode=prefer", "", "Prefer")]
    [InlineData("postgres://db/lab", "PGSSLMODE=disable", "Disable")]
    public void Another_machine_needs_TLS_unless_sslmode_says_otherwise(string url, string variable, string modes) =>
        Assert.Equal(
            modes.Split(' ').Select(Enum.Parse<SslMode>),
            Servers(url, variable).Select(server => server.Settings.SslMode)
        );

    [Fact]
    public void The_password_file_has_wildcards_escapes_and_either_line_ending()
    {
        using var folder = new ScratchFolder();
        var path = folder["pgpass"];
        File.WriteAllText(path, "#db:*:*:*:no\r\n\r\nshort:line\r\n\\:\\:1:*:*:a:one\\:two\\\\\r\n*:5432:*:*:any");
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, UnixFileMode.UserRead);

        Assert.Equal("one:two\\", PasswordFile.Find(path, "::1", 5432, "runs", "a"));
        Assert.Equal("any", PasswordFile.Find(path, "#db", 5432, "runs", "a"));
        Assert.Null(PasswordFile.Find(path, "db", 1, "runs", "a"));
    }

    private static List<PostgresServer> Servers(string url, params string[] variables)
    {
        var environment = variables.Select(text => text.Split('=')).ToDictionary(parts => parts[0], parts => parts[^1]);
        return PostgresServer.ListedIn(new LibpqOptions(url, environment.GetValueOrDefault));
    }
}
