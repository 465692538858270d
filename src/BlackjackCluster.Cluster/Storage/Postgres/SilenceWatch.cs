using System.Collections.Concurrent;
using System.Net.Sockets;
using System.Reflection;
using BlackjackCluster.Cluster.Storage.Databases;
using Npgsql;

namespace BlackjackCluster.Cluster.Storage.Postgres;

/// <summary>
/// Breaks the connections to a server that has gone silent, so that they fail as quickly as if it had closed them. A
/// statement's own time-out cannot do this, since a sound statement may wait a minute for a lock. So while there are
/// connections, the server is asked a trivial question each second.
/// </summary>
internal sealed class SilenceWatch : IDisposable
{
    private readonly ConcurrentDictionary<Socket, bool> sockets = [];
    private readonly PeriodicTimer timer = new(TimeSpan.FromSeconds(1));

    /// <summary>Starts to watch a pool's server. <paramref name="onSilence"/> is called before its connections break.</summary>
    public void Start(NpgsqlDataSource pool, TimeSpan patience, Action onSilence) =>
        _ = Task.Run(async () =>
        {
            while (await timer.WaitForNextTickAsync())
            {
                foreach (var closed in sockets.Keys.Where(socket => socket.SafeHandle.IsClosed))
                    sockets.TryRemove(closed, out _);
                if (sockets.IsEmpty || await AnswersAsync(pool, patience))
                    continue;
                onSilence();
                pool.Clear();
                foreach (var socket in sockets.Keys)
                    Break(socket);
            }
        });

    /// <summary>Npgsql has no public way to break a connection that is waiting for an answer.</summary>
    public void Add(NpgsqlConnection connection)
    {
        const BindingFlags Hidden = BindingFlags.Instance | BindingFlags.NonPublic;
        var connector = typeof(NpgsqlConnection).GetProperty("Connector", Hidden)!.GetValue(connection)!;
        sockets[(Socket)connector.GetType().GetField("_socket", Hidden)!.GetValue(connector)!] = true;
    }

    public void Dispose() => timer.Dispose();

    private static void Break(Socket socket)
    {
        try
        {
            socket.Shutdown(SocketShutdown.Both);
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            // It has been closed meanwhile.
        }
    }

    /// <summary>A refusal counts as an answer, since it tells nothing about the connections that are open.</summary>
    private static async Task<bool> AnswersAsync(NpgsqlDataSource pool, TimeSpan patience)
    {
        var asking = Task.Run(() =>
        {
            using var connection = pool.OpenConnection();
            connection.Scalar("SELECT 1");
        });
        await asking.WaitAsync(patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return asking.IsCompleted && asking.Exception?.InnerException?.InnerException is not TimeoutException;
    }
}
