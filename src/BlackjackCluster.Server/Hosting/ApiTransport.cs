using System.Net;
using System.Net.Security;
using BlackjackCluster.Cluster.Trust;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace BlackjackCluster.Server.Hosting;

/// <summary>Sets up TLS on the API's port.</summary>
internal static class ApiTransport
{
    private const byte TlsHandshake = 0x16;

    /// <summary>
    /// Serves HTTPS with the key's certificate, so that a client can check the server before it sends the token.
    /// A loopback port also serves plain HTTP, for browsers and scripts.
    /// </summary>
    public static void UseKey(this ListenOptions port, ClusterKey key)
    {
        port.Protocols = HttpProtocols.Http1;

        // Kestrel passes a connection through three steps here: the choice below, TLS, and HTTP. A plain connection has
        // to skip the second, so the last line of this method keeps the HTTP step in this variable.
        ConnectionDelegate? plain = null;
        if (IPAddress.IsLoopback(port.IPEndPoint!.Address))
        {
            port.Use(secure =>
                async connection =>
                {
                    if (await StartsWithTlsAsync(connection) is { } isSecure)
                        await (isSecure ? secure : plain!)(connection);
                }
            );
        }

        // Most runs get no HTTPS call, so the certificate's chain is built only for the first.
        var certificate = new Lazy<SslStreamCertificateContext>(() =>
            SslStreamCertificateContext.Create(key.Certificate, null, offline: true)
        );
        port.UseHttps(
            new TlsHandshakeCallbackOptions
            {
                OnConnection = _ =>
                    ValueTask.FromResult(
                        new SslServerAuthenticationOptions { ServerCertificateContext = certificate.Value }
                    ),
            }
        );
        port.Use(http => plain = http);
    }

    /// <summary>
    /// Whether the connection's first byte begins a TLS handshake, or null if none comes. It stays unread.
    /// </summary>
    private static async Task<bool?> StartsWithTlsAsync(ConnectionContext connection)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(10));
        try
        {
            var received = (await connection.Transport.Input.ReadAsync(patience.Token)).Buffer;
            bool? secure = received.IsEmpty ? null : received.FirstSpan[0] == TlsHandshake;
            connection.Transport.Input.AdvanceTo(received.Start);
            return secure;
        }
        catch (Exception error) when (error is OperationCanceledException or IOException)
        {
            return null;
        }
    }
}
