using System.IO.Compression;
using System.Net.Mime;
using System.Text.Json;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Operations;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Reports.Folders;
using BlackjackCluster.Sweeps.Shipping;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;

namespace BlackjackCluster.Server.Api;

/// <summary>
/// The operator commands over HTTP: GET for those that read and POST for those that change, at <c>/api/GROUP/VERB</c>.
/// </summary>
internal static class CommandRoutes
{
    /// <summary>A sweep's text, and its shipped files in base64, with room for their names.</summary>
    private const int MostSubmitBytes = NodeHocon.MostPayloadBytes + ((FileBundle.MostBytes + (8 << 20)) / 3 * 4);

    public static IEnumerable<CommandDefinition> Commands => OperatorCommands.All.Append(OperatorCommands.LackingFiles);

    public static string PathOf(CommandDefinition command) => $"/api/{command.Group}/{command.Verb}";

    public static void Map(IEndpointRouteBuilder routes, OperatedNode node)
    {
        foreach (var command in Commands)
        {
            RequestDelegate answer = command.FillsFolder
                ? context => SendFolderAsync(context, node, command)
                : context => AnswerAsync(context, node, command);
            routes.MapMethods(PathOf(command), [command.Changes ? HttpMethods.Post : HttpMethods.Get], answer);
        }
    }

    public static Task ReplyAsync(this HttpResponse response, IReply reply)
    {
        response.StatusCode = reply is Refusal refusal ? (int)refusal.Kind : StatusCodes.Status200OK;
        return response.WriteAsJsonAsync(reply, ReplyJson.Default.GetTypeInfo(reply.GetType())!);
    }

    private static CommandArguments QueryOf(HttpRequest request) =>
        new(request.Query.ToDictionary(pair => pair.Key, pair => pair.Value.ToString()));

    private static async Task AnswerAsync(HttpContext context, OperatedNode node, CommandDefinition command)
    {
        if (command == OperatorCommands.Submit || command == OperatorCommands.LackingFiles)
            context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = MostSubmitBytes;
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

        var reply = await command.AskAsync(node, arguments, context.RequestAborted);
        if (reply is not Refusal && context.Request.Headers.Accept == MediaTypeNames.Text.Plain)
        {
            context.Response.ContentType = $"{MediaTypeNames.Text.Plain}; charset=utf-8";
            await context.Response.WriteAsync(PlainText.Printable(command.Text(reply)));
            return;
        }

        await context.Response.ReplyAsync(reply);
    }

    /// <summary>Sends what the command writes as a zip file. A caller never names a path on this machine.</summary>
    private static async Task SendFolderAsync(HttpContext context, OperatedNode node, CommandDefinition command)
    {
        var scratch = Directory.CreateTempSubdirectory("bjc-export-");
        using var janitor = new Janitor([scratch.FullName]);
        try
        {
            var folder = Path.Combine(scratch.FullName, "results");
            var zip = $"{folder}.zip";
            var arguments = QueryOf(context.Request).With("out", folder);
            if (await command.AskAsync(node, arguments, CancellationToken.None) is Refusal refusal)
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
