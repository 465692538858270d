using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Stores;

[Slow]
public sealed class DeletingTests(SharedPostgres postgres) : IClassFixture<SharedPostgres>, IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task A_sweep_of_37_MB_is_deleted_with_8_MB_free()
    {
        Needs.Root();
        var store = StoreFixtures.CopyToSqlite(lab, 2);
        StoreFixtures.Execute(store, ManyRuns(9000, "randomblob(3500)"));
        var size = new FileInfo(store).Length;
        Assert.InRange(size, 36_000_000, 39_000_000);

        const string OnSmallDisk = """
            mkdir disk && mount -t tmpfs -o size=$1 small disk && cp store.db disk &&
            "$0" sweep delete done --store disk/store.db && cp disk/store.db store.db
            """;
        await lab.Launch(
                Needs.Program("unshare"),
                ["--mount", "sh", "-c", OnSmallDisk, Lab.Program, $"{size + 8_000_000}"]
            )
            .ExitAsync(0);

        Assert.Equal(["learner", "search", "trial"], Names(store));
        Assert.InRange(new FileInfo(store).Length, 0, 1_000_000);
    }

    [Fact]
    public async Task PostgreSQL_deletes_in_short_statements_and_waits_for_no_vacuum()
    {
        var server = await postgres.ServerAsync();
        var name = StoreFixtures.CopyTo(server, 2);
        server.Execute(
            $"""
            {ManyRuns(1000, "''")};
            CREATE FUNCTION refuse_many() RETURNS trigger LANGUAGE plpgsql AS
                'BEGIN ASSERT (SELECT count(*) FROM gone) < 500; RETURN NULL; END';
            CREATE TRIGGER refuse_many AFTER DELETE ON bjc_runs REFERENCING OLD TABLE AS gone EXECUTE FUNCTION refuse_many()
            """,
            name
        );
        using var database = server.Connect(name);
        using var connection = database.Open();
        using var transaction = connection.BeginTransaction();
        connection.Execute("LOCK bjc_runs IN SHARE UPDATE EXCLUSIVE MODE");

        await lab.RunAsync("sweep", "delete", "done", "--store", server.UrlOf(name));

        Assert.Equal("learner search trial", server.Text("SELECT DISTINCT sweep FROM bjc_runs ORDER BY 1", name));
    }

    [Fact]
    public async Task A_sweep_that_is_half_deleted_is_gone_for_readers_and_the_next_leader_deletes_the_rest()
    {
        var store = StoreFixtures.CopyToSqlite(lab, 2);
        StoreFixtures.Execute(
            store,
            "CREATE TRIGGER halt BEFORE DELETE ON bjc_pieces BEGIN SELECT RAISE(FAIL, 'halt'); END"
        );
        await lab.Start("sweep", "delete", "learner", "--store", store).ExitAsync(1);
        Assert.Equal(["done", "search", "trial"], Names(store));
        Assert.Equal(1L, Pieces());

        StoreFixtures.Execute(store, "DROP TRIGGER halt");
        using var coordinator = new Coordinator(lab).Start();
        await coordinator.Process.LogsAsync("is deleted");

        Assert.Equal(0L, Pieces());
        await coordinator.SubmitAsync(StoreFixtures.Tiny.Replace("tiny", "learner"));

        object? Pieces()
        {
            using var opened = Store.Open(store, StoreAccess.Read);
            return opened.Database.Read(connection => connection.Scalar("SELECT count(*) FROM bjc_pieces"));
        }
    }

    [Theory]
    [InlineData(false, StoreAccess.Read)]
    [InlineData(false, StoreAccess.Write)]
    [InlineData(true, StoreAccess.Read)]
    [InlineData(true, StoreAccess.Write)]
    internal async Task A_snapshot_keeps_a_sweep_that_is_deleted_meanwhile(bool onPostgres, StoreAccess access)
    {
        var server = onPostgres ? await postgres.ServerAsync() : null;
        var location = server?.UrlOf(StoreFixtures.CopyTo(server, 2)) ?? StoreFixtures.CopyToSqlite(lab, 2);
        using var writing = Store.Open(location, StoreAccess.Write);
        using var reading = access == StoreAccess.Read ? Store.Open(location, access) : null;
        var writer = new RunWriter(writing.Database, writing.Lease.Claim("here:1", TimeSpan.FromMinutes(1))!.Value);

        var records = (reading ?? writing).InSnapshot(contents =>
        {
            var results = contents.Results("search");
            while (writer.DeleteSome("search")) { }
            return results.Runs.Count(run => results.Checkpoint(run) is not null);
        });

        Assert.Equal(14, records);
        Assert.Empty(writing.Runs("search").Rows());
    }

    private static string ManyRuns(int count, string state) =>
        $"""
            WITH RECURSIVE seeds (seed) AS (SELECT 1 UNION ALL SELECT seed + 1 FROM seeds WHERE seed < {count})
            INSERT INTO bjc_runs SELECT 'done', 'earlier', seed, 1, 1, 0, 0, substr(record, 1, 0), {state}
            FROM seeds, (SELECT record FROM bjc_runs LIMIT 1) AS any_run
            """;

    private static IReadOnlyCollection<string> Names(string location)
    {
        using var store = Store.Open(location, StoreAccess.Read);
        return store.ReadCatalog().Names;
    }
}
