using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Npgsql;

namespace BlackjackCluster.Cluster.Storage.Postgres;

/// <summary>
/// Checks a server as libpq does, but with a safe default: the store holds code that workers run, so a server on another
/// machine must prove its name. Npgsql's own checks skip <c>sslrootcert</c> unless <c>sslmode</c> is a verifying one, and
/// do not say what was wrong with a certificate.
/// </summary>
internal sealed class PostgresTls
{
    private static readonly string[] ProtocolNames = ["TLSv1", "TLSv1.1", "TLSv1.2", "TLSv1.3"];

    private readonly bool checksChain;
    private readonly bool checksName;
    private readonly SslProtocols protocols;

    /// <summary>Null for the authorities that the system trusts.</summary>
    private readonly X509Certificate2Collection? authorities;

    /// <param name="options">The URL's options.</param>
    /// <param name="isLocal">Whether the server is reached over loopback or a socket file.</param>
    public PostgresTls(LibpqOptions options, bool isLocal)
    {
        var trustsSystem = options["sslrootcert"] == "system";
        var chosen = options.Choice("sslmode", "disable", "allow", "prefer", "require", "verify-ca", "verify-full");
        var usual =
            !isLocal || trustsSystem ? "verify-full"
            : options["sslrootcert"] is null ? "prefer"
            : "verify-ca";
        var mode = chosen ?? usual;
        var rootFile = trustsSystem
            ? null
            : options["sslrootcert"] ?? options.UsersFile(".postgresql/root.crt", "root.crt");

        // Anyone can get a certificate from a public authority, so only its name proves anything.
        if (trustsSystem && mode != "verify-full")
            throw options.Bad("sslmode", "must be verify-full with sslrootcert=system.");
        if (mode == "verify-ca" && rootFile is null)
            throw options.Bad("sslmode", "is verify-ca, which needs the server's authority. Name it in sslrootcert.");

        Mode = mode switch
        {
            "disable" => SslMode.Disable,
            "allow" => SslMode.Allow,
            "prefer" => SslMode.Prefer,
            _ => SslMode.Require,
        };
        checksName = mode == "verify-full";
        checksChain = checksName || (Mode != SslMode.Disable && rootFile is not null);
        IsStrictByDefault = chosen is null && !isLocal;
        protocols = ProtocolsOf(options);
        if (!checksChain || rootFile is null)
            return;
        authorities = Load(options, rootFile);
        if (options.UsersFile(".postgresql/root.crl", "root.crl") is { } revoked)
            throw options.Bad("sslcrl", $"is {revoked} by default, and bjc cannot check a revocation list.");
    }

    /// <summary>Whether to use TLS at all. The checks are made in <see cref="Configure"/>.</summary>
    public SslMode Mode { get; }

    /// <summary>Whether the server has to prove its name though the user gave no <c>sslmode</c>.</summary>
    public bool IsStrictByDefault { get; }

    public void Configure(SslClientAuthenticationOptions handshake, string host)
    {
        handshake.TargetHost = host;
        handshake.EnabledSslProtocols = protocols;
        if (!checksChain)
            return;
        handshake.RemoteCertificateValidationCallback = (_, _, chain, errors) =>
            Problem(host, chain, errors) is { } problem ? throw new AuthenticationException(problem) : true;
        if (authorities is null)
            return;
        handshake.CertificateChainPolicy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        handshake.CertificateChainPolicy.CustomTrustStore.AddRange(authorities);
        handshake.CertificateChainPolicy.ExtraStore.AddRange(authorities);
    }

    private string? Problem(string host, X509Chain? chain, SslPolicyErrors errors)
    {
        if ((errors & ~SslPolicyErrors.RemoteCertificateNameMismatch) != SslPolicyErrors.None)
        {
            var reasons = (chain?.ChainStatus ?? []).Select(status => status.StatusInformation.Trim());
            var judge = authorities is null ? "the system's authorities (name others in sslrootcert)" : "sslrootcert";
            return $"The server's certificate is not verified by {judge}: {string.Join(", ", reasons)}";
        }

        return checksName && errors != SslPolicyErrors.None
            ? $"The server's certificate is not for the name {host}, which sslmode=verify-full demands"
            : null;
    }

    private static X509Certificate2Collection Load(LibpqOptions options, string file)
    {
        X509Certificate2Collection found = [];
        try
        {
            found.ImportFromPemFile(file);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException)
        {
            throw options.Bad("sslrootcert", $"cannot be read: {error.Message}");
        }

        return found.Count > 0 ? found : throw options.Bad("sslrootcert", $"{file} holds no PEM certificate.");
    }

    // A limit that the user sets has to be spelled out. Without one the system chooses.
#pragma warning disable CA5398
    private static SslProtocols ProtocolsOf(LibpqOptions options)
    {
        var least = options.Choice("ssl_min_protocol_version", ProtocolNames);
        var most = options.Choice("ssl_max_protocol_version", ProtocolNames);
        return (least, most) switch
        {
            (_, "TLSv1" or "TLSv1.1") or ("TLSv1.3", "TLSv1.2") => throw options.Bad(
                "ssl_max_protocol_version",
                "leaves no version to use. bjc speaks TLSv1.2 and TLSv1.3."
            ),
            ("TLSv1.3", _) => SslProtocols.Tls13,
            (_, "TLSv1.2") => SslProtocols.Tls12,
            ("TLSv1.2", _) => SslProtocols.Tls12 | SslProtocols.Tls13,
            _ => SslProtocols.None,
        };
    }
#pragma warning restore CA5398
}
