using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cluster.Trust;

/// <summary>
/// What a worker needs to dial out: the cluster's certificate without its private key, to know a coordinator by, and
/// a signed id to show. Nothing else accepts that id, and nothing can be signed with it.
/// </summary>
internal sealed class WorkerKey(PinnedCertificate coordinators, string credential)
{
    /// <summary>The id of a worker that has the full key. It cannot be revoked.</summary>
    public const string FullKeyId = "full";

    private const string Label = "BJC WORKER KEY";
    private const int IdLength = 8;

    public PinnedCertificate Coordinators => coordinators;

    /// <summary>The secret that the worker shows, as <c>id.signature</c>.</summary>
    public string Credential => credential;

    /// <summary>Names the key in member lists and for revoking it. It is public.</summary>
    public string Id => credential.Split('.')[0];

    public static bool IsId(string text) => text.Length == IdLength && text.All(char.IsAsciiHexDigitLower);

    public static WorkerKey Issue(ClusterKey key) =>
        new(key.Pin, CredentialOf(key, RandomNumberGenerator.GetHexString(IdLength, lowercase: true)));

    public static WorkerKey Of(ClusterKey key) => new(key.Pin, CredentialOf(key, FullKeyId));

    /// <summary>The id of a credential that this key has signed, or null.</summary>
    public static string? Verify(ClusterKey key, string credential)
    {
        var id = credential.Split('.')[0];
        var expected = Encoding.UTF8.GetBytes(CredentialOf(key, id));
        return CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(credential), expected) ? id : null;
    }

    public static bool IsIn(string pem) => pem.Contains($"BEGIN {Label}", StringComparison.Ordinal);

    /// <summary>Null unless the file is meant for a worker key.</summary>
    /// <exception cref="BadInputException">It is, and is damaged.</exception>
    public static WorkerKey? TryLoad(string path)
    {
        var pem = File.Exists(path) ? KeyFile.ReadText(path) : "";
        if (!IsIn(pem))
            return null;
        try
        {
            var block = pem[pem.IndexOf($"-----BEGIN {Label}", StringComparison.Ordinal)..];
            var secret = Encoding.ASCII.GetString(Convert.FromBase64String(block[PemEncoding.Find(block).Base64Data]));
            if (!IsId(secret.Split('.')[0]) || secret.Any(char.IsControl))
                throw new CryptographicException();
            return new WorkerKey(new PinnedCertificate(path, X509Certificate2.CreateFromPem(pem)), secret);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new BadInputException(
                $"{path} is a damaged worker key. Copy it whole, or make another with 'bjc key --worker'."
            );
        }
    }

    public string ToPem() =>
        $"{coordinators.ToPem()}\n{PemEncoding.WriteString(Label, Encoding.ASCII.GetBytes(credential))}\n";

    private static string CredentialOf(ClusterKey key, string id) => $"{id}.{key.Sign($"worker key {id}")}";
}
