using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using BlackjackCluster.Cluster;

namespace BlackjackCluster.Cli;

/// <summary>What a browser holds in place of the token.</summary>
internal enum Pass
{
    /// <summary>Comes in the sign-in link, and buys the other two.</summary>
    Ticket,

    /// <summary>Opens the empty page and nothing else, because a browser sends its cookies to every port of a host.</summary>
    Cookie,

    /// <summary>Reads, pauses and resumes. The page keeps it where only its own origin can look, and sends it as a header.</summary>
    Session,
}

/// <summary>Makes and checks passes. Each is its time of expiry with a signature, so none has to be remembered.</summary>
internal sealed class Passes(ClusterKey key, TimeProvider clock)
{
    /// <summary>Once this process has gone, anyone may take its port and hear an open page's session. So sessions end with it.</summary>
    private readonly Guid process = Guid.NewGuid();

    /// <summary>Coordinators with different keys may share a host, and so its cookies.</summary>
    public string CookieName => $"bjc-{key.Fingerprint}";

    public static TimeSpan LifeOf(Pass pass) => pass == Pass.Ticket ? TimeSpan.FromMinutes(2) : TimeSpan.FromHours(12);

    public string Issue(Pass pass) => Write(pass, (clock.GetUtcNow() + LifeOf(pass)).ToUnixTimeSeconds());

    public bool Accepts(Pass pass, string? text) =>
        long.TryParse(text?.Split('.')[0], NumberStyles.None, CultureInfo.InvariantCulture, out var expiry)
        && clock.GetUtcNow().ToUnixTimeSeconds() < expiry
        && CryptographicOperations.FixedTimeEquals(
            Encoding.UTF8.GetBytes(text),
            Encoding.UTF8.GetBytes(Write(pass, expiry))
        );

    private string Write(Pass pass, long expiry) =>
        $"{expiry}.{key.Sign($"dashboard {pass} {expiry} {(pass == Pass.Session ? process : Guid.Empty)}")}";
}
