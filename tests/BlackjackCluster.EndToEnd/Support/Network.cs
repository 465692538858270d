namespace BlackjackCluster.EndToEnd.Support;

/// <summary>Hosts in network namespaces of their own, joined by a bridge in host 1. Nothing leads out.</summary>
internal sealed class Network : IAsyncDisposable
{
    private const int NatHost = 0;

    private readonly string name = $"bjc-{Guid.NewGuid():N}"[..12];
    private readonly string ip = Needs.Program("ip", "/usr/sbin"),
        nft = Needs.Program("nft", "/usr/sbin");
    private int hosts;
    private bool hasNat;

    /// <summary>The words that run a command on the host that <see cref="AddBehindNatAsync"/> has added.</summary>
    public string[] BehindNat => On(NatHost);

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

    /// <summary>Has a host answer another's every TCP packet with a reset.</summary>
    public Task ResetAsync(int host, int from) =>
        RunAsync([
            .. On(host),
            nft,
            $$"""
            table ip cut {
                chain in {
                    type filter hook input priority 0;
                    ip saddr {{AddressOf(from)}} ip protocol tcp reject with tcp reset;
                }
            }
            """,
        ]);

    /// <summary>Adds a host behind a router that masquerades it, and lets nothing in but answers.</summary>
    public async Task<string[]> AddBehindNatAsync(int router)
    {
        await RunAsync(ip, "netns", "add", $"{name}-{NatHost}");
        hasNat = true;
        await IpAsync(router, $"link add inside type veth peer name eth0 netns {name}-{NatHost}");
        await IpAsync(router, "address add 192.168.77.1/24 dev inside");
        await IpAsync(router, "link set inside up");
        await IpAsync(NatHost, "address add 192.168.77.2/24 dev eth0");
        await IpAsync(NatHost, "link set eth0 up");
        await IpAsync(NatHost, "route add default via 192.168.77.1");
        await RunAsync([.. On(router), "sh", "-c", "echo 1 > /proc/sys/net/ipv4/ip_forward"]);
        await RunAsync([
            .. On(router),
            nft,
            """
            table ip router {
                chain out { type nat hook postrouting priority 100; oifname eth0 masquerade; }
                chain through { type filter hook forward priority 0; iifname eth0 ct state != established drop; }
            }
            """,
        ]);
        return BehindNat;
    }

    public Task HealAsync(int host) => RunAsync([.. On(host), nft, "delete table ip cut"]);

    public async ValueTask DisposeAsync()
    {
        for (var host = hasNat ? NatHost : 1; host <= hosts; host++)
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
