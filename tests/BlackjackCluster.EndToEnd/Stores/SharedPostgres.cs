using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Stores;

/// <summary>One server with TLS for all tests of a class, each of which makes a database of its own.</summary>
public sealed class SharedPostgres : IAsyncDisposable
{
    private Task<Postgres>? starting;

    /// <summary>The server's self-signed certificate, for the name localhost.</summary>
    internal string Certificate { get; private set; } = "";

    /// <summary>It starts within a test, so that a machine without PostgreSQL skips that test.</summary>
    internal Task<Postgres> ServerAsync() => starting ??= StartAsync();

    internal static (string Certificate, string Key) NewCertificate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256);
        using var certificate = request.CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1));
        return (certificate.ExportCertificatePem(), key.ExportPkcs8PrivateKeyPem());
    }

    public async ValueTask DisposeAsync()
    {
        if (starting is { IsCompletedSuccessfully: true })
            await (await starting).DisposeAsync();
    }

    private async Task<Postgres> StartAsync()
    {
        var server = await Postgres.StartAsync();
        var (certificate, key) = NewCertificate();
        Certificate = certificate;
        const string Script = "umask 077; echo \"$1\" > \"$0/server.crt\"; echo \"$2\" > \"$0/server.key\"";
        using var writing = await ChildProcess.RunAsync([
            .. Postgres.AsServerUser,
            "sh",
            "-c",
            Script,
            server.Folder,
            certificate,
            key,
        ]);
        server.Execute("ALTER SYSTEM SET ssl = on");
        server.Execute("SELECT pg_reload_conf()");
        await Wait.UntilAsync("TLS", () => server.Text("SHOW ssl", "postgres") == "on");
        return server;
    }
}
