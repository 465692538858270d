using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using BlackjackCluster.Cluster.Protocol;

namespace BlackjackCluster.Cluster.Trust;

/// <summary>The one certificate that a peer must show, whatever its name or address, and its file.</summary>
internal sealed class PinnedCertificate(string path, X509Certificate2 certificate)
{
    public string Fingerprint => FingerprintOf(certificate);

    public bool Matches(X509Certificate? other) =>
        other is not null && other.GetRawCertData().AsSpan().SequenceEqual(certificate.RawDataMemory.Span);

    /// <summary>
    /// TLS that goes on only with a holder of its private key. <paramref name="refused"/> is told the fingerprint of
    /// any other.
    /// </summary>
    public SslClientAuthenticationOptions ClientOptions(Action<string> refused) =>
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
        $"{peer} holds another key ({theirs}) than {path} ({Fingerprint}).";

    public string ToPem() => certificate.ExportCertificatePem();

    private static string FingerprintOf(X509Certificate certificate) =>
        Convert.ToHexStringLower(certificate.GetCertHash(HashAlgorithmName.SHA256), 0, 8);
}
