using System.CommandLine;
using System.Runtime.InteropServices;
using System.Text;
using BlackjackCluster.Cli.Options;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cli.Client;

/// <summary>The options that say which coordinators a command talks to.</summary>
internal sealed class Connection
{
    private readonly KeyOption key = new();
    private readonly Option<HostAndPort[]> api = CommonOptions.Parsed(
        "--api",
        "HOST:PORT,...",
        "The API of one or more of a cluster's coordinators (or BJC_API). The default is this user's local one.",
        HostAndPort.ParseList
    );

    public Connection(Command command)
    {
        command.Add(api);
        command.Add(key);
    }

    public bool HasFlag(ParseResult parsed) => parsed.GetResult(api) is not null;

    public bool IsNamedOrLocal(ParseResult parsed) =>
        HasFlag(parsed) || FromEnvironment() is not null || LocalCoordinators.AnyRunning;

    public ApiClient Open(ParseResult parsed)
    {
        ForgetSystemAuthorities();
        var addresses = HasFlag(parsed) ? parsed.GetValue(api) : FromEnvironment();
        if (addresses is null && key.IsDefaultAndMissing(parsed))
            throw LocalCoordinators.NoneRunning();
        var loaded = key.Load(parsed);
        return new ApiClient(addresses ?? LocalCoordinators.Find(loaded), loaded, areLocal: addresses is null);
    }

    /// <summary>
    /// Hides the system's certificate authorities from .NET. Parsing them takes a fifth of a command's time, and bjc
    /// trusts only its key's certificate.
    /// </summary>
    private static void ForgetSystemAuthorities()
    {
        if (!OperatingSystem.IsLinux())
            return;
        foreach (var variable in (string[])["SSL_CERT_FILE", "SSL_CERT_DIR"])
            _ = SetNativeVariable(Encoding.ASCII.GetBytes($"{variable}\0"), "/dev/null\0"u8.ToArray(), overwrite: 1);
    }

    [DllImport("libc", EntryPoint = "setenv")]
    private static extern int SetNativeVariable(byte[] name, byte[] value, int overwrite);

    private static HostAndPort[]? FromEnvironment()
    {
        try
        {
            return Environment.GetEnvironmentVariable("BJC_API") is { Length: > 0 } text
                ? HostAndPort.ParseList(text)
                : null;
        }
        catch (BadInputException error)
        {
            throw new BadInputException($"BJC_API: {error.Message}");
        }
    }
}
