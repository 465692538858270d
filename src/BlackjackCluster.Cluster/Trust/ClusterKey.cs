using System.Buffers.Text;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using BlackjackCluster.Cluster.Protocol;

namespace BlackjackCluster.Cluster.Trust;

/// <summary>
/// A user's key: a self-signed certificate that every node shows and demands, and the secret that the API token and
/// worker keys come from.
/// </summary>
internal sealed class ClusterKey(string path, X509Certificate2 certificate, byte[] secret)
{
    public string Path => path;

    /// <summary>False for a key that lasts as long as its process.</summary>
    public bool IsSaved => path.Length > 0;

    public X509Certificate2 Certificate => certificate;

    public PinnedCertificate Pin { get; } = new(path, certificate);

    /// <summary>Names the key in messages. It is public.</summary>
    public string Fingerprint => Pin.Fingerprint;

    /// <summary>The bearer token of the API.</summary>
    public string Token => Sign("api token");

    /// <summary>Text that only a holder of this key can make.</summary>
    public string Sign(string purpose) =>
        Base64Url.EncodeToString(HMACSHA256.HashData(secret, Encoding.UTF8.GetBytes(purpose)));

    /// <inheritdoc cref="PinnedCertificate.ClientOptions"/>
    public SslClientAuthenticationOptions Pinned(Action<string> refused) => Pin.ClientOptions(refused);

    public string Mismatch(HostAndPort peer, string theirs) =>
        $"{Pin.Mismatch(peer, theirs)} Copy its key file here, or name that file with --key or BJC_KEY.";
}
