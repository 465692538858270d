using System.IO.Compression;
using System.Text.Json;
using BlackjackCluster.Cluster;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace BlackjackCluster.Cli;

/// <summary>The operator commands over HTTP: GET for those that read and POST for those that change, at <c>/api/GROUP/VERB</c>.</summary>
internal static class CommandRoutes
{
    public static string PathOf(CommandDefinition command) => $"/api/{command.Group}/{command.Verb}";

    public static void Map(IEndpointRouteBuilder routes, ClusterNode node)
    {
        foreach (var command in OperatorCommands.All.Where(command => command != OperatorCommands.Export))
            routes.MapMethods(PathOf(command), [command.Changes ? HttpMethods.Post : HttpMethods.Get], context =>
                AnswerAsync(context, node, command)
            );
        routes.MapGet(PathOf(OperatorCommands.Export), context => ExportAsync(context, node));
    }

    public static Task ReplyAsync(this HttpResponse response, IReply reply)
    {
        response.StatusCode = reply is Refusal refusal ? (int)refusal.Kind : StatusCodes.Status200OK;
        return response.WriteAsJsonAsync(reply, ReplyJson.Default.GetTypeInfo(reply.GetType())!);
    }

    private static CommandArguments QueryOf(HttpRequest request) =>
        new(request.Query.ToDictionary(pair => pair.Key, pair => pair.Value.ToString()));

    private static async Task AnswerAsync(HttpContext context, ClusterNode node, CommandDefinition command)
    {
        var arguments = QueryOf(context.Request);
        try
        {
            if (context.Request.ContentLength > 0 || context.Request.Headers.TransferEncoding.Count > 0)
            {
                using var body = await JsonDocument.ParseAsync(context.Request.Body, default, context.RequestAborted);
                arguments = body
                    .RootElement.EnumerateObject()
                    .Aggregate(arguments, (known, field) => known.With(field.Name, field.Value.ToString()));
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or BadHttpRequestException)
        {
            await context.Response.ReplyAsync(
                new Refusal(RefusalKind.BadInput, $"The body must be a JSON object of arguments. {error.Message}")
            );
            return;
        }

        await context.Response.ReplyAsync(await command.AskAsync(node, arguments, context.RequestAborted));
    }

    /// <summary>Sends the results folder as a zip file. A caller never names a path on this machine.</summary>
    private static async Task ExportAsync(HttpContext context, ClusterNode node)
    {
        var scratch = Directory.CreateTempSubdirectory("bjc-export-");
        try
        {
            string folder = Path.Combine(scratch.FullName, "results"),
                zip = $"{folder}.zip";
            if (
                await OperatorCommands.Export.AskAsync(
                    node,
                    QueryOf(context.Request).With("out", folder),
                    CancellationToken.None
                )
                is Refusal refusal
            )
            {
                await context.Response.ReplyAsync(refusal);
                return;
            }

            await ZipFile.CreateFromDirectoryAsync(
                folder,
                zip,
                CompressionLevel.Fastest,
                includeBaseDirectory: false,
                context.RequestAborted
            );
            context.Response.ContentType = "application/zip";
            await context.Response.SendFileAsync(zip, context.RequestAborted);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }
}
