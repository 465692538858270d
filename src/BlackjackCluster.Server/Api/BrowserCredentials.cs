using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using BlackjackCluster.Cluster.Trust;

namespace BlackjackCluster.Server.Api;

/// <summary>What a browser holds in place of the token.</summary>
internal enum BrowserCredential
{
    /// <summary>Comes in the sign-in link, and buys the other two.</summary>
    Ticket,

    /// <summary>
    /// Opens the empty page and nothing else, because a browser sends its cookies to every port of a host.
    /// </summary>
    Cookie,

    /// <summary>
    /// Reads, pauses and resumes. The page keeps it where only its own origin can look, and sends it as a header.
    /// </summary>
    Session,
}

/// <summary>Makes and checks them. Each is its time of expiry with a signature, so none has to be remembered.</summary>
internal sealed class BrowserCredentials(ClusterKey key, TimeProvider clock)
{
    /// <summary>
    /// Once this process has gone, anyone may take its port and hear an open page's session. So sessions end with it.
    /// </summary>
    private readonly Guid process = Guid.NewGuid();

    /// <summary>Coordinators with different keys may share a host, and so its cookies.</summary>
    public string CookieName => $"bjc-{key.Fingerprint}";

    public static TimeSpan LifeOf(BrowserCredential kind) =>
        kind == BrowserCredential.Ticket ? TimeSpan.FromMinutes(2) : TimeSpan.FromHours(12);

    public string Issue(BrowserCredential kind) => Write(kind, (clock.GetUtcNow() + LifeOf(kind)).ToUnixTimeSeconds());

    public bool Accepts(BrowserCredential kind, string? text) =>
        long.TryParse(text?.Split('.')[0], NumberStyles.None, CultureInfo.InvariantCulture, out var expiry)
        && clock.GetUtcNow().ToUnixTimeSeconds() < expiry
        && CryptographicOperations.FixedTimeEquals(
            Encoding.UTF8.GetBytes(text),
            Encoding.UTF8.GetBytes(Write(kind, expiry))
        );

    private string Write(BrowserCredential kind, long expiry)
    {
        var scope = kind == BrowserCredential.Session ? process : Guid.Empty;
        var signature = key.Sign($"dashboard {kind} {expiry} {scope}");
        return $"{expiry}.{signature}";
    }
}
