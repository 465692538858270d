using System.Net;

namespace BlackjackCluster.Cluster.Protocol;

/// <summary>
/// The proxy that .NET finds in <c>HTTPS_PROXY</c> and <c>NO_PROXY</c>, or in the system's settings, but never for
/// loopback. TLS runs through it from end to end, so it sees no key or token.
/// </summary>
internal sealed class RemoteProxy : IWebProxy
{
    public ICredentials? Credentials { get; set; } = HttpClient.DefaultProxy.Credentials;

    /// <summary>Words for a message, to follow an address that is reached through a proxy.</summary>
    public static string Mention(HostAndPort address) =>
        new RemoteProxy().GetProxy(new Uri($"https://{address}")) is { } proxy
            ? $" through the proxy {proxy.Host}:{proxy.Port}, which NO_PROXY can turn off"
            : "";

    /// <summary>The address has no password, since .NET quotes it in its errors. <see cref="Credentials"/> has that.</summary>
    public Uri? GetProxy(Uri destination) =>
        !IsBypassed(destination) && HttpClient.DefaultProxy.GetProxy(destination) is { } proxy
            ? new Uri(proxy.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped))
            : null;

    public bool IsBypassed(Uri host) => host.IsLoopback || HttpClient.DefaultProxy.IsBypassed(host);
}
