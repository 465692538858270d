using System.Net.Http.Headers;
using System.Net.Mime;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using BlackjackCluster.Cluster.Operations;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Trust;
using BlackjackCluster.Server.Api;

namespace BlackjackCluster.Cli.Client;

/// <summary>
/// Talks to the API of whichever of a cluster's coordinators can answer, since every command is safe to repeat.
/// The token is sent only once the other side has shown the key's certificate.
/// </summary>
internal sealed class ApiClient : IDisposable
{
    private readonly HttpClient http;
    private readonly IReadOnlyList<HostAndPort> addresses;
    private readonly bool usesProxy;
    private string? otherKey;
    private int current;

    public ApiClient(HostAndPort address, ClusterKey key)
        : this([address], key) { }

    /// <param name="addresses">The coordinators.</param>
    /// <param name="key">The cluster's key.</param>
    /// <param name="areLocal">Whether they are known to run on this machine, and so are never reached by a proxy.</param>
    public ApiClient(IReadOnlyList<HostAndPort> addresses, ClusterKey key, bool areLocal = false)
    {
        this.addresses = addresses;
        usesProxy = !areLocal;
        Key = key;
        var handler = new SocketsHttpHandler
        {
            UseProxy = usesProxy,
            Proxy = usesProxy ? new RemoteProxy() : null,
            ConnectTimeout = TimeSpan.FromSeconds(3.5),
            SslOptions = key.Pinned(theirs => otherKey = theirs),
        };
        http = new HttpClient(handler) { Timeout = Timeout.InfiniteTimeSpan };
        http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", key.Token);
    }

    /// <summary>The coordinator that answered last, and is asked first.</summary>
    public HostAndPort Address => addresses[current];

    public ClusterKey Key { get; }

    /// <summary>The command's reply, or a <see cref="Refusal"/>, also where no coordinator can be reached.</summary>
    public Task<IReply> AskAsync(
        CommandDefinition command,
        CommandArguments arguments,
        CancellationToken cancellation
    ) =>
        SendAsync(
            address => RequestOf(address, command, arguments),
            content => ReadJson(command, content),
            command.AnswerTime,
            cancellation
        );

    /// <summary>The reply's text as a <see cref="Notice"/>, which spares this process the start-up of JSON.</summary>
    public Task<IReply> AskForTextAsync(
        CommandDefinition command,
        CommandArguments arguments,
        CancellationToken cancellation
    )
    {
        return SendAsync(Request, Read, command.AnswerTime, cancellation);

        HttpRequestMessage Request(HostAndPort address)
        {
            var request = RequestOf(address, command, arguments);
            request.Headers.TryAddWithoutValidation("Accept", MediaTypeNames.Text.Plain);
            return request;
        }

        IReply Read(HttpContent content)
        {
            using var reader = new StreamReader(content.ReadAsStream(cancellation));
            return new Notice(reader.ReadToEnd());
        }
    }

    /// <summary>Copies the zip file of the folder that a command fills to <paramref name="target"/>.</summary>
    public Task<IReply> DownloadAsync(
        CommandDefinition command,
        CommandArguments arguments,
        Stream target,
        CancellationToken cancellation
    ) =>
        SendAsync(
            address => Get(address, command, arguments),
            content =>
            {
                // Another coordinator may have sent a part.
                target.SetLength(0);
                content.ReadAsStream(cancellation).CopyTo(target);
                return new Notice("");
            },
            command.AnswerTime,
            cancellation
        );

    public void Dispose() => http.Dispose();

    private static string UrlOf(HostAndPort address, CommandDefinition command) =>
        $"https://{address}{CommandRoutes.PathOf(command)}";

    private static IReply ReadJson(CommandDefinition command, HttpContent content) =>
        (IReply)JsonSerializer.Deserialize(content.ReadAsStream(), command.Reply, ReplyJson.Default)!;

    private static HttpRequestMessage RequestOf(
        HostAndPort address,
        CommandDefinition command,
        CommandArguments arguments
    ) => command.Changes ? Post(address, command, arguments) : Get(address, command, arguments);

    private static HttpRequestMessage Get(HostAndPort address, CommandDefinition command, CommandArguments arguments)
    {
        var query = arguments.Values.Select(pair => $"{pair.Key}={Uri.EscapeDataString(pair.Value)}");
        return new HttpRequestMessage(HttpMethod.Get, $"{UrlOf(address, command)}?{string.Join('&', query)}");
    }

    private static HttpRequestMessage Post(HostAndPort address, CommandDefinition command, CommandArguments arguments)
    {
        var fields = arguments.Values.Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)pair.Value));
        return new HttpRequestMessage(HttpMethod.Post, UrlOf(address, command))
        {
            Content = new StringContent(new JsonObject(fields).ToJsonString(), Encoding.UTF8, "application/json"),
        };
    }

    // The blocking path needs far less code compiled at start-up, which is most of a command's time.
    private Task<IReply> SendAsync(
        Func<HostAndPort, HttpRequestMessage> request,
        Func<HttpContent, IReply> read,
        TimeSpan limit,
        CancellationToken cancellation
    ) => Task.Run(() => SendToAny(request, read, limit, cancellation), cancellation).WaitAsync(cancellation);

    private IReply SendToAny(
        Func<HostAndPort, HttpRequestMessage> request,
        Func<HttpContent, IReply> read,
        TimeSpan limit,
        CancellationToken cancellation
    )
    {
        Refusal? unable = null;
        List<string> silent = [];
        var first = current;
        for (var tried = 0; tried < addresses.Count; tried++)
        {
            var index = (first + tried) % addresses.Count;
            var address = addresses[index];
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            patience.CancelAfter(limit);
            otherKey = null;
            try
            {
                using var sent = request(address);
                using var response = http.Send(sent, HttpCompletionOption.ResponseHeadersRead, patience.Token);
                var reply = response.IsSuccessStatusCode ? read(response.Content) : RefusalOf(address, response);
                if (reply is not Refusal { Kind: RefusalKind.Unavailable } refusal)
                {
                    current = index;
                    return reply;
                }

                unable ??= refusal;
            }
            catch (Exception error) when (IsLostConnection(error) && !cancellation.IsCancellationRequested)
            {
                if (otherKey is not null)
                    return new Refusal(RefusalKind.NoToken, Key.Mismatch(address, otherKey));
                var cause = patience.IsCancellationRequested ? "it has gone silent" : error.GetBaseException().Message;
                silent.Add($"{address}{(usesProxy ? RemoteProxy.Mention(address) : "")} ({cause.TrimEnd('.')})");
            }
        }

        return unable
            ?? new Refusal(
                RefusalKind.Unavailable,
                $"No coordinator answers at {string.Join(" or ", silent)}. "
                    + "Start one, or give its --api-listen address with --api or BJC_API."
            );
    }

    private static bool IsLostConnection(Exception error) =>
        error
            is HttpRequestException
                or HttpIOException
                or OperationCanceledException
                or IOException { InnerException: SocketException };

    private static Refusal RefusalOf(HostAndPort address, HttpResponseMessage response)
    {
        if (response.Content.Headers.ContentType?.MediaType != "application/json")
            return new Refusal(
                RefusalKind.Unavailable,
                $"{address} answered {(int)response.StatusCode} {response.ReasonPhrase}. "
                    + "Check that it is a coordinator's --api-listen, and see its log."
            );
        var refusal = JsonSerializer.Deserialize(response.Content.ReadAsStream(), ReplyJson.Default.Refusal)!;
        return refusal with { Kind = (RefusalKind)response.StatusCode };
    }
}
