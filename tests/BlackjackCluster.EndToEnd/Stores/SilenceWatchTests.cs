using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Cluster.Storage.Postgres;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Stores;

/// <summary>One server is listed twice, and the first way to it leads through a relay that goes silent.</summary>
[Slow]
public sealed class SilenceWatchTests(SharedPostgres postgres) : IClassFixture<SharedPostgres>
{
    [Fact]
    public async Task A_slow_statement_is_waited_for_but_a_silent_server_is_not()
    {
        var server = await postgres.ServerAsync();
        using var relay = new Relay($"127.0.0.1:{server.Port}");
        using var database = new PostgresDatabase($"{UrlThrough(relay, server)}?connect_timeout=2");
        using var connection = database.Open();

        Assert.Equal(1, connection.Scalar("SELECT 1 FROM pg_sleep(4)"));
        relay.GoSilent();
        var error = Assert.ThrowsAny<Exception>(() => connection.Scalar("SELECT 1"));

        // The statement's own time-out would have given a TimeoutException, after a minute.
        Assert.IsType<EndOfStreamException>(error.GetBaseException());
        Assert.True(StoreErrors.MayPass(error));
        using var next = database.Open();
        Assert.Equal(1, next.Scalar("SELECT 1"));
        Assert.Contains($":{server.Port}", next.DataSource);
    }

    [Fact]
    public async Task A_sweep_goes_on_at_the_next_host_with_the_same_bytes()
    {
        var server = await postgres.ServerAsync();
        using var lab = new Lab();
        using var relay = new Relay($"127.0.0.1:{server.Port}");
        var url = UrlThrough(relay, server);
        lab.Brake();
        using var coordinator = new Coordinator(lab, url).Start();
        lab.StartWorker(coordinator.Address);
        await coordinator.SubmitAsync(Trial.Mixed);
        await coordinator.ProgressAsync();

        relay.GoSilent();

        await coordinator.FinishAsync(Trial.Mixed);
    }

    private static string UrlThrough(Relay relay, Postgres server) =>
        server
            .UrlOf(server.NewDatabase())
            .Replace("@127.0.0.1", $"@{relay.Address},127.0.0.1", StringComparison.Ordinal);
}
