using System.CommandLine;
using System.Runtime.InteropServices;
using BlackjackCluster.Cluster;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cli;

/// <summary>The options that say which coordinator a command talks to.</summary>
internal sealed class Connection
{
    private readonly KeyOption key = new();
    private readonly Option<HostAndPort> api = CommonOptions.Parsed(
        "--api",
        "HOST:PORT",
        "The coordinator's API (or BJC_API). The default is this user's local one.",
        HostAndPort.Parse
    );

    public Connection(Command command)
    {
        command.Add(api);
        command.Add(key);
    }

    public bool HasFlag(ParseResult parsed) => parsed.GetValue(api) is not null;

    public bool IsNamedOrLocal(ParseResult parsed) =>
        HasFlag(parsed) || FromEnvironment() is not null || LocalCoordinators.AnyRunning;

    public ApiClient Open(ParseResult parsed)
    {
        // .NET would parse every authority that the system trusts, a fifth of a command's time, though only the key is trusted here.
        if (OperatingSystem.IsLinux())
            _ =
                SetNativeVariable("SSL_CERT_FILE\0"u8.ToArray(), "/dev/null\0"u8.ToArray(), 1)
                + SetNativeVariable("SSL_CERT_DIR\0"u8.ToArray(), "/dev/null\0"u8.ToArray(), 1);
        var address = parsed.GetValue(api) ?? FromEnvironment();
        if (address is null && key.IsDefaultAndMissing(parsed))
            throw LocalCoordinators.NoneRunning();
        var loaded = key.Load(parsed);
        return new ApiClient(address ?? LocalCoordinators.Find(loaded), loaded);
    }

    [DllImport("libc", EntryPoint = "setenv")]
    private static extern int SetNativeVariable(byte[] name, byte[] value, int overwrite);

    private static HostAndPort? FromEnvironment()
    {
        try
        {
            return Environment.GetEnvironmentVariable("BJC_API") is { Length: > 0 } text
                ? HostAndPort.Parse(text)
                : null;
        }
        catch (BadInputException error)
        {
            throw new BadInputException($"BJC_API: {error.Message}");
        }
    }
}
