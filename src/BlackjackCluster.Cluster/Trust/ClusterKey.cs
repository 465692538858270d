using System.Buffers.Text;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace BlackjackCluster.Cluster;

/// <summary>A user's key: a self-signed certificate that every node shows and demands, and the secret that the API token comes from.</summary>
internal sealed class ClusterKey(string path, X509Certificate2 certificate, byte[] secret)
{
    public string Path => path;

    public X509Certificate2 Certificate => certificate;

    /// <summary>Names the key in messages. It is public.</summary>
    public string Fingerprint => FingerprintOf(certificate);

    /// <summary>The bearer token of the API.</summary>
    public string Token => Sign("api token");

    /// <summary>Text that only a holder of this key can make.</summary>
    public string Sign(string purpose) =>
        Base64Url.EncodeToString(HMACSHA256.HashData(secret, Encoding.UTF8.GetBytes(purpose)));

    public bool Matches(X509Certificate? other) =>
        other is not null && other.GetRawCertData().AsSpan().SequenceEqual(certificate.RawDataMemory.Span);

    /// <summary>TLS that goes on only with a holder of this key. <paramref name="refused"/> is told the fingerprint of any other.</summary>
    public SslClientAuthenticationOptions Pinned(Action<string> refused) =>
        new()
        {
            // The certificate itself is what is trusted, so there is no store of authorities to load.
            CertificateChainPolicy = new X509ChainPolicy
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
                DisableCertificateDownloads = true,
            },
            RemoteCertificateValidationCallback = (_, other, _, _) =>
            {
                if (other is not null && !Matches(other))
                    refused(FingerprintOf(other));
                return Matches(other);
            },
        };

    public string Mismatch(HostAndPort peer, string theirs) =>
        $"{peer} holds another key ({theirs}) than {path} ({Fingerprint}). Copy its key file here, or name that file with --key or BJC_KEY.";

    private static string FingerprintOf(X509Certificate certificate) =>
        Convert.ToHexStringLower(certificate.GetCertHash(HashAlgorithmName.SHA256), 0, 8);
}
