using System.Net.Sockets;
using System.Security.Cryptography;
using BlackjackCluster.Cluster.Storage.Databases;
using Npgsql;

namespace BlackjackCluster.Cluster.Storage.Postgres;

/// <summary>Connects to the first listed server that suits, and stays with it for as long as it answers.</summary>
internal sealed class PostgresConnections : IDisposable
{
    private readonly List<PostgresServer> servers;
    private readonly List<NpgsqlDataSource> pools;
    private readonly List<SilenceWatch> watches = [];
    private volatile int current;

    public PostgresConnections(LibpqOptions options, StoreAccess access)
    {
        servers = PostgresServer.ListedIn(options);

        // A writer has no use for a standby. Any server will do for a reader that would only prefer one.
        var usual = servers.Count > 1 && access != StoreAccess.Read ? "read-write" : "any";
        string[] kinds = ["any", "read-write", "read-only", "primary", "standby", "prefer-standby"];
        var wanted = options.Choice("target_session_attrs", kinds) ?? usual;
        pools = servers is [var only]
            ? [only.CreatePool(connection => Check(connection, wanted))]
            : [.. servers.Select((server, index) => WatchedPool(server, index, wanted))];
    }

    /// <exception cref="IOException">No server takes the connection. The message has each one's reason.</exception>
    public NpgsqlConnection Open()
    {
        List<(PostgresServer Server, Exception Error)> failures = [];
        var first = current;
        for (var tried = 0; tried < servers.Count; tried++)
        {
            var index = (first + tried) % servers.Count;
            try
            {
                var connection = pools[index].OpenConnection();
                current = index;
                return connection;
            }
            catch (Exception error) when (IsFailureToConnect(error))
            {
                failures.Add((servers[index], error));
            }
        }

        var reasons = failures.Select(failure =>
            (servers.Count == 1 ? "" : $"{failure.Server}: ") + failure.Server.ReasonOf(failure.Error)
        );

        // While one server may come back, the whole is worth another try.
        var mildest = failures.Select(failure => failure.Error).MinBy(StoreErrors.KindOf);
        throw new IOException($"The store {this} cannot be reached: {string.Join("; ", reasons)}", mildest);
    }

    public void Dispose()
    {
        watches.ForEach(watch => watch.Dispose());
        pools.ForEach(pool => pool.Dispose());
    }

    public override string ToString() => $"postgres://{string.Join(',', servers)}/{servers[0].Settings.Database}";

    /// <summary>A pool that is given up for the next one when its server is silent for as long as connecting may take.</summary>
    private NpgsqlDataSource WatchedPool(PostgresServer server, int index, string wanted)
    {
        var watch = new SilenceWatch();
        watches.Add(watch);
        var pool = server.CreatePool(connection =>
        {
            watch.Add(connection);
            Check(connection, wanted);
        });
        var patience = TimeSpan.FromSeconds(server.Settings.Timeout);
        watch.Start(pool, patience, () => Interlocked.CompareExchange(ref current, (index + 1) % servers.Count, index));
        return pool;
    }

    /// <summary>A client's certificate and key are read as a connection is made.</summary>
    private static bool IsFailureToConnect(Exception error) =>
        error
            is NpgsqlException
                or SocketException
                or IOException
                or TimeoutException
                or UnauthorizedAccessException
                or CryptographicException;

    private static void Check(NpgsqlConnection connection, string wanted)
    {
        var condition = wanted switch
        {
            "read-write" => "current_setting('transaction_read_only') = 'off'",
            "read-only" => "current_setting('transaction_read_only') = 'on'",
            "primary" => "NOT pg_is_in_recovery()",
            "standby" => "pg_is_in_recovery()",
            _ => null,
        };
        if (condition is not null && connection.Scalar($"SELECT {condition}") is not true)
            throw new NpgsqlException($"The server is not {wanted}");
    }
}
