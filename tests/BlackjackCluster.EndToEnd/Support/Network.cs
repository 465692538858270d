namespace BlackjackCluster.EndToEnd;

/// <summary>Hosts in network namespaces of their own, joined by a bridge in host 1. Nothing leads out of them.</summary>
internal sealed class Network : IAsyncDisposable
{
    private readonly string name = $"bjc-{Guid.NewGuid():N}"[..12];
    private readonly string ip = Needs.Program("ip", "/usr/sbin"),
        nft = Needs.Program("nft", "/usr/sbin");
    private int hosts;

    public static string AddressOf(int host) => $"10.77.0.{host}";

    public static async Task<Network> CreateAsync(int hosts)
    {
        Needs.Root();
        var network = new Network();
        while (network.hosts < hosts)
            await network.AddHostAsync();
        return network;
    }

    /// <summary>The words that run a command on a host.</summary>
    public string[] On(int host) => [ip, "netns", "exec", $"{name}-{host}"];

    /// <summary>Drops every packet between a host and some others.</summary>
    public Task CutAsync(int host, IEnumerable<int> others)
    {
        var addresses = string.Join(", ", others.Select(AddressOf));
        return RunAsync([
            .. On(host),
            nft,
            $$"""
            table ip cut {
                chain in { type filter hook input priority 0; ip saddr { {{addresses}} } drop; }
                chain out { type filter hook output priority 0; ip daddr { {{addresses}} } drop; }
            }
            """,
        ]);
    }

    public Task HealAsync(int host) => RunAsync([.. On(host), nft, "delete table ip cut"]);

    public async ValueTask DisposeAsync()
    {
        for (var host = 1; host <= hosts; host++)
            await RunAsync(ip, "netns", "delete", $"{name}-{host}");
    }

    private static async Task RunAsync(params string[] commandLine)
    {
        using var command = new ChildProcess(commandLine, Path.GetTempPath());
        await command.ExitAsync(0);
    }

    private async Task AddHostAsync()
    {
        var host = hosts + 1;
        using (var made = await ChildProcess.RunAsync(ip, "netns", "add", $"{name}-{host}"))
            Needs.That(made.ExitCode == 0, "network namespaces");
        hosts = host;
        if (host == 1)
        {
            await IpAsync(1, "link add eth0 type bridge");
        }
        else
        {
            await IpAsync(1, $"link add port{host} type veth peer name eth0 netns {name}-{host}");
            await IpAsync(1, $"link set port{host} master eth0 up");
        }

        await IpAsync(host, $"address add {AddressOf(host)}/24 dev eth0");
        await IpAsync(host, "link set eth0 up");
        await IpAsync(host, "link set lo up");
    }

    private Task IpAsync(int host, string words) => RunAsync([ip, "-n", $"{name}-{host}", .. words.Split(' ')]);
}
