using BlackjackCluster.Cluster.DialOut;
using BlackjackCluster.Cluster.Operations;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Cluster.Trust;
using BlackjackCluster.Server.Api;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace BlackjackCluster.Server.Workers;

/// <summary>The one route that a worker key opens. It checks the key itself, and hands the WebSocket on.</summary>
internal static class GatewayRoute
{
    public static void Map(IApplicationBuilder app, OperatedNode node) =>
        app.MapWhen(
            context => context.Request.Path.Value == Gateway.Path,
            branch =>
                branch
                    .UseWebSockets(new WebSocketOptions { KeepAliveInterval = TimeSpan.Zero })
                    .Run(context => AcceptAsync(context, node))
        );

    private static async Task AcceptAsync(HttpContext context, OperatedNode node)
    {
        var keyId = WorkerKey.Verify(node.Options.Key, context.Request.Credential(Gateway.Scheme) ?? "");
        var gateway = node.Gateway;
        context.Response.StatusCode = keyId switch
        {
            null => StatusCodes.Status401Unauthorized,
            _ when !context.Request.IsHttps || !context.WebSockets.IsWebSocketRequest =>
                StatusCodes.Status400BadRequest,
            _ when gateway is null || !node.IsReady => StatusCodes.Status503ServiceUnavailable,
            _ => StandingOf(keyId, node.Options.Store!, node.Options.Key),
        };
        if (context.Response.StatusCode != StatusCodes.Status200OK)
            return;

        var id = WorkerId.New(context.Request.Headers[Gateway.MachineHeader].ToString(), keyId!);
        var from = new HostAndPort($"{context.Connection.RemoteIpAddress}", context.Connection.RemotePort);
        using var socket = await context.WebSockets.AcceptWebSocketAsync();
        await gateway!.ServeAsync(socket, id, from);
    }

    /// <summary>A key that cannot be checked against the revoked ones has to wait.</summary>
    private static int StandingOf(string keyId, Store store, ClusterKey key)
    {
        try
        {
            var isRevoked = keyId != WorkerKey.FullKeyId && RevokedKeys.Read(store.Database, key).Contains(keyId);
            return isRevoked ? StatusCodes.Status403Forbidden : StatusCodes.Status200OK;
        }
        catch (Exception error) when (Database.IsOutage(error))
        {
            return StatusCodes.Status503ServiceUnavailable;
        }
    }
}
