using System.Security.Cryptography;
using BlackjackCluster.Cluster.Operations;
using BlackjackCluster.Cluster.Operations.Commands;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.EndToEnd.Support;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.EndToEnd.Stores;

public sealed class MigrationTests(SharedPostgres postgres) : IClassFixture<SharedPostgres>, IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [Slow]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(2, false)]
    [InlineData(2, true)]
    public async Task A_released_store_is_read_as_it_is_and_then_resumes_whole(int format, bool onPostgres)
    {
        var store = await CopyAsync(format, onPostgres);
        var listed = (await lab.RunAsync("sweep", "list", "--store", store, "--json")).Json["sweeps"]!.AsArray();
        Assert.Equal(
            format == 1 ? ["done 1", "trial 3"] : ["done 1", "learner 4", "search 14", "trial 3"],
            listed.Select(sweep => $"{sweep!["name"]} {sweep["runs_done"]}")
        );
        Assert.Equal(format, Contents(store).Format);

        var run = await lab.RunAsync("run", lab.Write("trial.yaml", StoreFixtures.Interrupted), "--store", store);

        Assert.Equal((long)listed[^1]!["hands_done"]!, RunTests.ResumedHands(run));
        Assert.InRange(RunTests.ResumedHands(run), 30_200_000, 60_000_000);
        Assert.Equal(Schema.Current, Contents(store).Format);
        StoreFixtures.AssertAsReleased("trial", lab.PathOf("results/trial"));
    }

    [Theory]
    [Slow]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_learners_runs_and_a_search_of_format_2_are_the_same_before_and_after_migrating(bool onPostgres)
    {
        var store = await CopyAsync(2, onPostgres);
        var before = await ReadAsync("before");
        Assert.Equal(2, Contents(store).Format);

        var grown = File.ReadAllText(StoreFixtures.SourceOf("search.yaml")).Replace("samples: 14", "samples: 18");
        var run = await lab.RunAsync("run", lab.Write("search.yaml", grown), "--store", store, "--out", "grown");

        Assert.Equal(14 * 256, RunTests.ResumedHands(run));
        StoreFixtures.AssertAsReleased("grown", lab.PathOf("grown"));
        Assert.Equal(before, await ReadAsync("after"));

        async Task<List<RunRow>> ReadAsync(string folder)
        {
            await lab.RunAsync("report", "learner", "--store", store, "--out", folder);
            StoreFixtures.AssertAsReleased("learner", lab.PathOf(folder));
            const string InPieces = "mine-a369036ad3cba1e0";
            await lab.RunAsync(
                "sweep",
                "checkpoint",
                "learner",
                "--config",
                InPieces,
                "--store",
                store,
                "--out",
                $"{folder}-agent"
            );
            Assert.Equal(
                "4e2cbd65f46d30f8c09fb77b0d2fdcbbf66b5d96da04b0a39b8a6003ba0e14f1",
                Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(lab.PathOf($"{folder}-agent/agent.pickle"))))
            );

            using var opened = Store.Open(store, StoreAccess.Read);
            var runs = opened.Runs("learner");
            var digest = opened.Results("learner").Sweep.Commands.First().Digest;
            Assert.Equal(digest, runs.Bundle(digest)!.Digest);
            var row = runs.Rows().Single(row => row.Config == InPieces);
            Assert.Equal((250, 325), (row.Progress, row.Reached));
            return [.. runs.Rows().OrderBy(row => row.Config).ThenBy(row => row.Progress)];
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task SQLite_that_is_killed_in_mid_migration_keeps_its_format_and_migrates_later(int format)
    {
        var store = StoreFixtures.CopyToSqlite(lab, format);
        var before = Contents(store);

        // Once the new tables are filled, this spills the open transaction to the log and then never ends.
        var endless = string.Join(", ", Enumerable.Range(0, 24).Select(number => $"bjc_runs r{number}"));
        StoreFixtures.Execute(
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
        StoreFixtures.Execute(store, "DROP TRIGGER stall");
        Store.Open(store, StoreAccess.Write).Dispose();
        Assert.Equal((Schema.Current, before.Sweeps), Contents(store));
    }

    [Theory]
    [Slow]
    [InlineData(1)]
    [InlineData(2)]
    public async Task PostgreSQL_that_is_killed_in_mid_migration_keeps_its_format_and_several_can_migrate_at_once(
        int format
    )
    {
        var server = await postgres.ServerAsync();
        var name = StoreFixtures.CopyTo(server, format);
        server.Execute(
            """
            CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS
                'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN NULL; END';
            CREATE TRIGGER stall AFTER UPDATE ON bjc_store FOR EACH ROW WHEN (new.format = 3) EXECUTE FUNCTION stall()
            """,
            name
        );
        var store = server.UrlOf(name);
        var before = Contents(store);
        using (var database = server.Connect(name))
        using (var connection = database.Open())
        using (connection.BeginTransaction())
        {
            // The last step, which sets the format, has to wait for this.
            connection.Execute("SELECT pg_advisory_xact_lock(1)");
            var migrating = lab.Start("coordinator", "--store", store);
            const string Waiting = "SELECT count(*) FROM pg_locks WHERE NOT granted";
            await Wait.UntilAsync("the migration", () => server.Text(Waiting, name) == "1");
            migrating.Kill();
        }

        Assert.Equal(before, Contents(store));
        Assert.Equal("True", server.Text("SELECT to_regclass('bjc_summaries') IS NULL", name));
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

    [Fact]
    [Slow]
    public async Task A_role_that_owns_no_table_migrates_format_2_and_the_owner_and_a_reader_keep_their_rights()
    {
        var server = await postgres.ServerAsync();
        var name = StoreFixtures.CopyTo(server, 2);
        var before = Contents(server.UrlOf(name));
        foreach (var role in new[] { "owner", "guest", "reader" })
            server.Execute($"CREATE ROLE {role}_{name} LOGIN PASSWORD '{Postgres.Password}'");
        foreach (var table in OldFormats.TablesOf(2))
            server.Execute($"ALTER TABLE {table} OWNER TO owner_{name}", name);
        server.Execute(
            $"""
            GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA public TO guest_{name};
            GRANT CREATE ON SCHEMA public TO guest_{name};
            GRANT SELECT ON ALL TABLES IN SCHEMA public TO reader_{name}
            """,
            name
        );

        Store.Open(server.UrlOf(name, $"guest_{name}"), StoreAccess.Write).Dispose();

        Store.Open(server.UrlOf(name, $"owner_{name}"), StoreAccess.Write).Dispose();
        Assert.Equal((Schema.Current, before.Sweeps), Contents(server.UrlOf(name, $"reader_{name}")));
    }

    private async Task<string> CopyAsync(int format, bool onPostgres)
    {
        var server = onPostgres ? await postgres.ServerAsync() : null;
        return server?.UrlOf(StoreFixtures.CopyTo(server, format)) ?? StoreFixtures.CopyToSqlite(lab, format);
    }

    private static (int Format, string Sweeps) Contents(string location)
    {
        using var store = Store.Open(location, StoreAccess.Read);
        var sweeps = new StoredSweeps(store);
        var runs = store.ReadCatalog().Names.Select(name => sweeps.Answer(new RunsCommand(name, null, 10)).ToText());
        return (store.Format, string.Join('\n', runs.Prepend(sweeps.Answer(new ListCommand()).ToText())));
    }
}
