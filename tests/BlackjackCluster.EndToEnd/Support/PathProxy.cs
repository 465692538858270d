using System.Net;

namespace BlackjackCluster.EndToEnd.Support;

/// <summary>
/// Serves a port under a path, as JupyterHub does. Like it, it signs the first visitor in by a cookie of its own, and
/// refuses later requests without that.
/// </summary>
internal sealed class PathProxy : IDisposable
{
    private const string Prefix = "/user/ada/proxy/4080",
        Cookie = "hub=ada";

    private readonly HttpListener listener = new();
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false, UseCookies = false });
    private readonly string target;

    public PathProxy(string target)
    {
        this.target = target;
        listener.Prefixes.Add($"{Url}/");
        listener.Start();
        _ = ServeAsync();
    }

    public string Url { get; } = $"http://{Lab.FreeAddress()}{Prefix}";

    public void Dispose()
    {
        listener.Close();
        http.Dispose();
    }

    private async Task ServeAsync()
    {
        for (var isFirst = true; listener.IsListening; isFirst = false)
            _ = ForwardAsync(await listener.GetContextAsync(), isFirst);
    }

    private async Task ForwardAsync(HttpListenerContext context, bool isFirst)
    {
        var request = context.Request;
        using var response = context.Response;
        if (isFirst)
        {
            response.AppendHeader("Set-Cookie", $"{Cookie}; Path=/user/ada");
        }
        else if (request.Headers["Cookie"]?.Contains(Cookie, StringComparison.Ordinal) != true)
        {
            response.StatusCode = (int)HttpStatusCode.Forbidden;
            return;
        }

        using var inner = new HttpRequestMessage(
            new HttpMethod(request.HttpMethod),
            $"http://{target}{request.RawUrl![Prefix.Length..]}"
        );
        foreach (var name in (string[])["Accept", "Authorization", "Cookie"])
            inner.Headers.TryAddWithoutValidation(name, request.Headers[name]);
        using var answer = await http.SendAsync(inner);
        response.StatusCode = (int)answer.StatusCode;
        response.ContentType = answer.Content.Headers.ContentType?.ToString();
        foreach (var (name, values) in answer.Headers.Where(header => header.Key != "Transfer-Encoding"))
            response.AppendHeader(name, values.First());
        var body = await answer.Content.ReadAsByteArrayAsync();
        response.ContentLength64 = body.Length;
        await response.OutputStream.WriteAsync(body);
    }
}
