using System.Net;
using System.Net.WebSockets;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Trust;

namespace BlackjackCluster.Cluster.DialOut;

/// <summary>A coordinator cannot take the connection now, and may later.</summary>
internal sealed class DialFailedException(string reason) : Exception(reason);

/// <summary>Opens a WebSocket to a coordinator. The key is sent only once the certificate has been checked.</summary>
internal static class Dialler
{
    private static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(10);

    /// <exception cref="DialFailedException">Another try may work.</exception>
    /// <exception cref="IOException">It is another cluster's coordinator, or refuses the key.</exception>
    public static async Task<WebSocket> DialAsync(HostAndPort address, WorkerKey key, CancellationToken stop)
    {
        string? otherKey = null;
        var handler = new SocketsHttpHandler
        {
            Proxy = new RemoteProxy(),
            AllowAutoRedirect = false,
            SslOptions = key.Coordinators.ClientOptions(theirs => otherKey = theirs),
        };
        using var http = new HttpMessageInvoker(handler);
        var socket = new ClientWebSocket();
        socket.Options.KeepAliveInterval = TimeSpan.Zero;
        socket.Options.CollectHttpResponseDetails = true;
        socket.Options.SetRequestHeader("Authorization", $"{Gateway.Scheme} {key.Credential}");
        socket.Options.SetRequestHeader(Gateway.MachineHeader, WebUtility.UrlEncode(Environment.MachineName));
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
        patience.CancelAfter(AnswerTime);
        try
        {
            await socket.ConnectAsync(new Uri($"wss://{address}{Gateway.Path}"), http, patience.Token);
            return socket;
        }
        catch (Exception error) when (error is WebSocketException or OperationCanceledException)
        {
            var status = socket.HttpStatusCode;
            socket.Dispose();
            stop.ThrowIfCancellationRequested();
            if (otherKey is not null)
                throw new IOException(
                    $"{key.Coordinators.Mismatch(address, otherKey)} "
                        + "Run 'bjc key --worker FILE' there, and name a copy of that file here with --key or BJC_KEY."
                );
            throw Explained(address, key, status, error);
        }
    }

    private static Exception Explained(HostAndPort address, WorkerKey key, HttpStatusCode status, Exception error) =>
        status switch
        {
            HttpStatusCode.Forbidden => new IOException(
                $"{address} has revoked the worker key {key.Id}. Get a new one, from 'bjc key --worker'."
            ),
            HttpStatusCode.Unauthorized or HttpStatusCode.NotFound => new IOException(
                $"{address} does not take the worker key {key.Id}. "
                    + "Check that it is the --api-listen of a coordinator of this version, and that the file is whole."
            ),
            HttpStatusCode.ServiceUnavailable => new DialFailedException("has no leader, or its store is down"),
            _ when error is OperationCanceledException => new DialFailedException(
                $"does not answer{RemoteProxy.Mention(address)}"
            ),
            _ when error.InnerException is HttpRequestException { HttpRequestError: var kind } && !IsOfDialling(kind) =>
                new DialFailedException("does not answer as a coordinator's --api-listen port"),
            _ => new DialFailedException(
                $"cannot be reached{RemoteProxy.Mention(address)} ({error.GetBaseException().Message})"
            ),
        };

    private static bool IsOfDialling(HttpRequestError kind) =>
        kind
            is HttpRequestError.ConnectionError
                or HttpRequestError.NameResolutionError
                or HttpRequestError.ProxyTunnelError;
}
