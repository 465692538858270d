using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using BlackjackCluster.Cluster;

namespace BlackjackCluster.Cli;

/// <summary>Talks to a coordinator's API. The token is sent only once the other side has shown the key's certificate.</summary>
internal sealed class ApiClient : IDisposable
{
    private readonly HttpClient http;
    private readonly HostAndPort address;
    private readonly ClusterKey key;
    private string? otherKey;

    public ApiClient(HostAndPort address, ClusterKey key)
    {
        (this.address, this.key) = (address, key);
        var handler = new SocketsHttpHandler
        {
            UseProxy = false,
            ConnectTimeout = TimeSpan.FromSeconds(3.5),
            SslOptions = key.Pinned(theirs => otherKey = theirs),
        };
        http = new HttpClient(handler)
        {
            BaseAddress = new Uri($"https://{address}"),
            Timeout = Timeout.InfiniteTimeSpan,
        };
        http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", key.Token);
    }

    public HostAndPort Address => address;

    public ClusterKey Key => key;

    /// <summary>The command's reply, or a <see cref="Refusal"/>, also where the coordinator cannot be reached.</summary>
    public Task<IReply> AskAsync(
        CommandDefinition command,
        CommandArguments arguments,
        CancellationToken cancellation
    ) =>
        SendAsync(
            command.Changes ? Post(command, arguments) : Get(command, arguments),
            body => (IReply)JsonSerializer.Deserialize(body, command.Reply, ReplyJson.Default)!,
            command.AnswerTime,
            cancellation
        );

    /// <summary>Copies the zip file of a sweep's results to <paramref name="target"/>.</summary>
    public Task<IReply> DownloadAsync(CommandArguments arguments, Stream target, CancellationToken cancellation) =>
        SendAsync(
            Get(OperatorCommands.Export, arguments),
            body =>
            {
                body.CopyTo(target);
                return new Notice("");
            },
            OperatorCommands.Export.AnswerTime,
            cancellation
        );

    public void Dispose() => http.Dispose();

    private static HttpRequestMessage Get(CommandDefinition command, CommandArguments arguments) =>
        new(
            HttpMethod.Get,
            $"{CommandRoutes.PathOf(command)}?{string.Join('&', arguments.Values.Select(pair => $"{pair.Key}={Uri.EscapeDataString(pair.Value)}"))}"
        );

    private static HttpRequestMessage Post(CommandDefinition command, CommandArguments arguments)
    {
        var body = new JsonObject(
            arguments.Values.Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)pair.Value))
        );
        return new HttpRequestMessage(HttpMethod.Post, CommandRoutes.PathOf(command))
        {
            Content = new StringContent(body.ToJsonString(), Encoding.UTF8, "application/json"),
        };
    }

    // The blocking path needs far less code compiled at start-up, which is most of a command's time.
    private Task<IReply> SendAsync(
        HttpRequestMessage request,
        Func<Stream, IReply> read,
        TimeSpan limit,
        CancellationToken cancellation
    ) => Task.Run(() => Send(request, read, limit, cancellation), cancellation).WaitAsync(cancellation);

    private IReply Send(
        HttpRequestMessage request,
        Func<Stream, IReply> read,
        TimeSpan limit,
        CancellationToken cancellation
    )
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(limit);
        try
        {
            using var sent = request;
            using var response = http.Send(sent, HttpCompletionOption.ResponseHeadersRead, patience.Token);
            if (response.IsSuccessStatusCode)
                return read(response.Content.ReadAsStream(cancellation));
            return response.Content.Headers.ContentType?.MediaType == "application/json"
                ? JsonSerializer.Deserialize(
                    response.Content.ReadAsStream(cancellation),
                    ReplyJson.Default.Refusal
                )! with
                {
                    Kind = (RefusalKind)response.StatusCode,
                }
                : new Refusal(
                    RefusalKind.Unavailable,
                    $"{address} answered {(int)response.StatusCode} {response.ReasonPhrase}. Check that it is a coordinator's --api-listen, and see its log."
                );
        }
        catch (Exception error)
            when (error is HttpRequestException or HttpIOException
                || (error is OperationCanceledException && !cancellation.IsCancellationRequested)
            )
        {
            return otherKey is not null
                ? new Refusal(RefusalKind.NoToken, key.Mismatch(address, otherKey))
                : new Refusal(
                    RefusalKind.Unavailable,
                    $"No coordinator answers at {address} ({(patience.IsCancellationRequested ? "it has gone silent" : error.GetBaseException().Message.TrimEnd('.'))}). Start one, or give its --api-listen address with --api or BJC_API."
                );
        }
    }
}
