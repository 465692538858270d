using BlackjackCluster.Cluster.Operations;
using BlackjackCluster.Cluster.Operations.Commands;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Sqlite;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Stores;

public sealed class MigrationTests(SharedPostgres postgres) : IClassFixture<SharedPostgres>, IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [Slow]
    [InlineData(1, false)]
    [InlineData(1, true)]
    public async Task A_released_store_is_read_as_it_is_and_then_resumes_whole(int format, bool onPostgres)
    {
        var server = onPostgres ? await postgres.ServerAsync() : null;
        var store = server?.UrlOf(StoreFixtures.CopyTo(server, format)) ?? StoreFixtures.CopyToSqlite(lab, format);
        var listed = (await lab.RunAsync("sweep", "list", "--store", store, "--json")).Json["sweeps"]!.AsArray();
        Assert.Equal(["done 1", "trial 3"], listed.Select(sweep => $"{sweep!["name"]} {sweep["runs_done"]}"));
        Assert.Equal(format, Contents(store).Format);

        var run = await lab.RunAsync("run", lab.Write("trial.yaml", StoreFixtures.Interrupted), "--store", store);

        Assert.Equal((long)listed[1]!["hands_done"]!, RunTests.ResumedHands(run));
        Assert.InRange(RunTests.ResumedHands(run), 30_200_000, 60_000_000);
        Assert.Equal(Schema.Current, Contents(store).Format);
        await Trial.AssertSameAsOneProcessAsync(StoreFixtures.Interrupted, lab.PathOf("results/trial"));
    }

    [Fact]
    public async Task SQLite_that_is_killed_in_mid_migration_keeps_format_1_and_migrates_later()
    {
        var store = StoreFixtures.CopyToSqlite(lab, 1);
        var before = Contents(store);

        // Once the new tables are made, this spills the open transaction to the log and then never ends.
        var endless = string.Join(", ", Enumerable.Range(0, 24).Select(number => $"bjc_runs r{number}"));
        OnSqlite(
            store,
            $"""
            CREATE TABLE ballast (bytes);
            CREATE TRIGGER stall AFTER UPDATE ON bjc_store WHEN new.format = 3 BEGIN
                INSERT INTO ballast VALUES (randomblob(8000000));
                SELECT count(*) FROM {endless};
            END
            """
        );
        var migrating = lab.Start("coordinator", "--store", store);
        await Wait.UntilAsync("the migration", () =>
            new FileInfo($"{store}-wal") is { Exists: true, Length: > 4_000_000 }
        );
        migrating.Kill();

        Assert.Equal(before, Contents(store));
        OnSqlite(store, "DROP TRIGGER stall");
        Store.Open(store, StoreAccess.Write).Dispose();
        Assert.Equal((Schema.Current, before.Sweeps), Contents(store));
    }

    [Fact]
    [Slow]
    public async Task PostgreSQL_that_is_killed_in_mid_migration_keeps_format_1_and_several_can_migrate_at_once()
    {
        var server = await postgres.ServerAsync();
        var name = StoreFixtures.CopyTo(server, 1);
        var store = server.UrlOf(name);
        var before = Contents(store);
        using (var database = server.Connect(name))
        using (var connection = database.Open())
        using (connection.BeginTransaction())
        {
            // The last step, which empties the old journal, has to wait for this.
            connection.Execute("LOCK journal IN SHARE MODE");
            var migrating = lab.Start("coordinator", "--store", store);
            const string Waiting = "SELECT count(*) FROM pg_locks WHERE NOT granted";
            await Wait.UntilAsync("the migration", () => server.Text(Waiting, name) == "1");
            migrating.Kill();
        }

        Assert.Equal(before, Contents(store));
        Assert.Equal("True", server.Text("SELECT to_regclass('bjc_files') IS NULL", name));
        Parallel.For(0, 4, _ => Store.Open(store, StoreAccess.Write).Dispose());
        Assert.Equal((Schema.Current, before.Sweeps), Contents(store));
    }

    [Fact]
    [Slow]
    public async Task A_living_older_coordinator_stops_the_migration_and_a_dead_one_is_waited_out()
    {
        var server = await postgres.ServerAsync();
        var name = StoreFixtures.CopyTo(server, 1);
        const string Renew = "UPDATE bjc_store SET leader = 'old:1', expires = extract(epoch FROM now()) * 1000 + ";
        server.Execute($"{Renew} 60000", name);
        var opening = Task.Run(() => Store.Open(server.UrlOf(name), StoreAccess.Write));
        await Wait.UntilAsync("the refusal", () =>
        {
            server.Execute($"{Renew} 60000", name);
            return opening.IsCompleted;
        });
        Assert.Contains(
            "older bjc, the coordinator at old:1",
            (await Assert.ThrowsAsync<IOException>(() => opening)).Message
        );
        Assert.Equal(1, Contents(server.UrlOf(name)).Format);

        server.Execute($"{Renew} 300", name);
        using var migrated = Store.Open(server.UrlOf(name), StoreAccess.Write);
        Assert.Equal(Schema.Current, Contents(server.UrlOf(name)).Format);
    }

    [Fact]
    [Slow]
    public async Task Migrating_keeps_other_roles_rights_and_other_programs_rows_in_the_old_journal()
    {
        var server = await postgres.ServerAsync();
        var name = StoreFixtures.CopyTo(server, 1);
        server.Execute(
            $"""
            CREATE ROLE {name} LOGIN PASSWORD '{Postgres.Password}';
            GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA public TO {name};
            REVOKE CREATE ON SCHEMA public FROM PUBLIC;
            INSERT INTO journal VALUES (DEFAULT, 0, false, 'their-actor', 1, 'theirs', '', 1, '')
            """,
            name
        );
        var asGuest = server.UrlOf(name, user: name);
        var refusal = Assert.Throws<IOException>(() => Store.Open(asGuest, StoreAccess.Write));
        Assert.Contains($"CREATE ON SCHEMA public TO {name}", refusal.Message);

        Store.Open(server.UrlOf(name), StoreAccess.Write).Dispose();

        Store.Open(asGuest, StoreAccess.Write).Dispose();
        Assert.Equal("their-actor", server.Text("SELECT persistence_id FROM journal", name));
    }

    private static (int Format, string Sweeps) Contents(string location)
    {
        using var store = Store.Open(location, StoreAccess.Read);
        var sweeps = new StoredSweeps(store);
        var runs = store.ReadCatalog().Names.Select(name => sweeps.Answer(new RunsCommand(name, null, 10)).ToText());
        return (store.Format, string.Join('\n', runs.Prepend(sweeps.Answer(new ListCommand()).ToText())));
    }

    private static void OnSqlite(string path, string sql)
    {
        using var database = new SqliteDatabase(path, StoreAccess.Write);
        using var connection = database.Open();
        connection.Execute(sql);
    }
}
