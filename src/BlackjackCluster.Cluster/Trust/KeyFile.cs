using System.Diagnostics;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cluster.Trust;

/// <summary>The PEM file that holds a <see cref="ClusterKey"/>.</summary>
internal static class KeyFile
{
    private const int LargestFile = 64 * 1024;

    /// <summary>Enough for another process to flush its key to a busy disk.</summary>
    private static readonly TimeSpan LongestTurn = TimeSpan.FromSeconds(30);

    public static string DefaultPath =>
        Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.ApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "bjc",
            "key.pem"
        );

    /// <summary>Makes the file if it is missing. False if it was there, or another process was quicker.</summary>
    /// <exception cref="IOException">It cannot be made.</exception>
    public static bool TryCreate(string path) => TryWrite(path, NewPem);

    /// <summary>Makes a file that its owner alone can read, whole or not at all. False if there is one.</summary>
    public static bool TryWrite(string path, Func<string> text)
    {
        if (Path.Exists(path))
            return false;
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);

            // A move can replace a file that appeared a moment before, so processes that start together take turns.
            using var turn = TakeTurn($"{path}.lock");
            if (File.Exists(path))
                return false;
            var draft = $"{path}.{Guid.NewGuid():N}";
            var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
            if (!OperatingSystem.IsWindows())
                options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            using (var file = new FileStream(draft, options))
            {
                file.Write(Encoding.ASCII.GetBytes(text()));
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, path);
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unusable(path, "made", error);
        }
    }

    public static ClusterKey Load(string path)
    {
        if (!File.Exists(path))
            throw new BadInputException(
                $"There is no key file at {path}. Copy the coordinator's there, or name it with --key or BJC_KEY."
            );
        var pem = ReadText(path);
        if (WorkerKey.IsIn(pem))
            throw new BadInputException(
                $"{path} is a worker key, which is good only for 'bjc worker --connect'. This needs the full key."
            );
        try
        {
            return Parse(path, pem);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new BadInputException(
                $"{path} is not a bjc key file. Copy the coordinator's whole, or name a new file to have one made."
            );
        }
    }

    /// <exception cref="BadInputException">Other users have access to it.</exception>
    public static string ReadText(string path)
    {
        try
        {
            using var reader = new StreamReader(path);
            if (IsOpenToOthers(path))
                throw new BadInputException(
                    $"The key file {path} is not used while other users have access to it. Run: chmod 600 {path}"
                );
            var buffer = new char[LargestFile];
            return new string(buffer, 0, reader.ReadBlock(buffer));
        }
        catch (UnauthorizedAccessException error)
        {
            throw Unusable(path, "read", error);
        }
    }

    /// <summary>A new key that no other process can have.</summary>
    public static ClusterKey Unsaved() => Parse("", NewPem());

    /// <summary>
    /// As for ssh, the user's own file must be closed to its group too. A file that an administrator hands out may be
    /// read through its group, which is how Kubernetes mounts a secret.
    /// </summary>
    private static bool IsOpenToOthers(string path)
    {
        if (OperatingSystem.IsWindows())
            return false;
        var mode = File.GetUnixFileMode(path);
        if ((mode & (UnixFileMode.OtherRead | UnixFileMode.OtherWrite | UnixFileMode.GroupWrite)) != 0)
            return true;
        if (!mode.HasFlag(UnixFileMode.GroupRead))
            return false;
        try
        {
            // .NET does not tell a file's owner. Setting the mode that it already has works only for the owner.
            File.SetUnixFileMode(path, mode);
            return true;
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException)
        {
            return false;
        }
    }

    private static IOException Unusable(string path, string verb, Exception error) =>
        new($"The key file {path} cannot be {verb}: {error.Message} Name another with --key or BJC_KEY.", error);

    private static ClusterKey Parse(string path, ReadOnlySpan<char> pem)
    {
        var certificate = X509Certificate2.CreateFromPem(pem, pem);
        using var key = certificate.GetECDsaPrivateKey() ?? throw new CryptographicException();
        var secret = key.ExportParameters(includePrivateParameters: true).D!;

        // Windows cannot use a key for TLS that exists in memory alone.
        return new ClusterKey(
            path,
            OperatingSystem.IsWindows()
                ? X509CertificateLoader.LoadPkcs12(certificate.Export(X509ContentType.Pfx), null)
                : certificate,
            secret
        );
    }

    private static string NewPem()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=bjc", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName("localhost");
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddYears(100)
        );
        return $"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n";
    }

    private static FileStream TakeTurn(string path)
    {
        var waited = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                return new FileStream(
                    path,
                    FileMode.OpenOrCreate,
                    FileAccess.Write,
                    FileShare.None,
                    1,
                    FileOptions.DeleteOnClose
                );
            }
            catch (IOException error) when (FileLocks.IsHeld(error) && waited.Elapsed < LongestTurn)
            {
                Thread.Sleep(20);
            }
        }
    }
}
