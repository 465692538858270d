using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Stores;

[Slow]
public sealed class JournalSetupTests(SharedPostgres postgres) : IClassFixture<SharedPostgres>, IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task Events_are_written_under_the_idle_limit_and_a_leader_whose_number_is_taken_is_deposed()
    {
        var server = await postgres.ServerAsync();
        var name = server.NewDatabase();
        using var coordinator = new Coordinator(lab, server.UrlOf(name)).Start();
        await coordinator.ClusterAsync("a leader", view => view.Leader is not null);
        server.Execute(
            """
            ALTER TABLE bjc_events ADD idle_limit TEXT DEFAULT current_setting('idle_in_transaction_session_timeout');
            INSERT INTO bjc_events SELECT 2, manifest, message, persistence_id, identifier, 0, TRUE FROM bjc_events
            """,
            name
        );

        var refusal = Assert.IsType<Refusal>(
            await coordinator.AskAsync("sweep", "submit", ("text", StoreFixtures.Tiny))
        );

        Assert.Contains("Another coordinator has taken over", refusal.Error);
        await coordinator.Process.LogsAsync("No longer leading");
        await coordinator.SubmitAsync(StoreFixtures.Tiny);
        Assert.Equal("8s", server.Text("SELECT idle_limit FROM bjc_events WHERE manifest = 'SweepSubmitted'", name));
    }

    [Fact]
    public async Task A_command_that_only_reads_works_without_the_journals_libraries()
    {
        var program = File.ResolveLinkTarget(Lab.Program, returnFinalTarget: true)?.FullName ?? Lab.Program;
        await lab.Launch("cp", ["-R", Path.GetDirectoryName(program)!, "pared"]).ExitAsync(0);
        await lab.Launch("rm", ["pared/Akka.Persistence.Sql.dll", "pared/linq2db.dll"]).ExitAsync(0);
        await lab.RunAsync("run", lab.Write("tiny.yaml", StoreFixtures.Tiny));

        foreach (var command in new[] { "sweep runs tiny", "report tiny" })
        {
            var reading = lab.Launch(lab.PathOf("pared/bjc"), [.. command.Split(' '), "--store", "bjc.db"]);
            Assert.Contains("q-learning", (await reading.ExitAsync(0)).Output);
        }
    }
}
