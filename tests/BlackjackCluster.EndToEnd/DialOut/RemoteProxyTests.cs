using BlackjackCluster.EndToEnd.Deploy;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.DialOut;

/// <summary>A real Tinyproxy listens on the laptop's loopback. Its user alone may send packets to the coordinator.</summary>
[Slow]
public sealed class RemoteProxyTests : IDisposable
{
    private const string Api = "head:4080";
    private const string Proxy = "127.0.0.1:3128";

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task A_worker_and_the_commands_reach_a_coordinator_that_only_the_proxy_has_a_route_to()
    {
        var tinyproxy = Needs.Program("tinyproxy");
        await using var machines = await Machines.CreateAsync(lab, "head", "laptop");
        lab.Variables["BJC_KEY"] = lab.Key.Path;
        var firewall = $$"""
            table ip lab {
                chain out { type filter hook output priority 0; ip daddr {{machines.AddressOf(
                "head"
            )}} meta skuid 0 reject; }
            }
            """;
        await machines.Start("laptop", Needs.Program("nft", "/usr/sbin"), firewall).ExitAsync(0);
        lab.Write("proxy.conf", "User nobody\nListen 127.0.0.1\nPort 3128\nBasicAuth lab s3cret\n");
        var proxy = machines.Start("laptop", tinyproxy, "-d", "-c", "proxy.conf");
        await Wait.UntilAsync("the proxy", () => proxy.Output.Contains("Starting main loop", StringComparison.Ordinal));
        await machines
            .Start("head", "bjc", "coordinator", "--api-listen", "0.0.0.0:4080", "--threads", "0")
            .LogsAsync("Leading");

        await Bjc("sweep", "list", "--api", Api).ExitAsync(1);
        lab.Variables["HTTPS_PROXY"] = $"http://lab:wrong@{Proxy}";
        var refused = await Bjc("sweep", "list", "--api", Api).ExitAsync(1);
        Assert.Contains($"{Api} through the proxy {Proxy}", refused.Errors);
        Assert.DoesNotContain("wrong", refused.Errors);
        var waiting = Bjc("worker", "--connect", Api);
        await waiting.LogsAsync($"{Api} cannot be reached through the proxy {Proxy}");
        Assert.DoesNotContain("wrong", waiting.Errors);
        waiting.Kill();

        lab.Variables["HTTPS_PROXY"] = $"http://lab:s3cret@{Proxy}";
        Bjc("worker", "--connect", Api, "--threads", "1");
        await Bjc("sweep", "submit", lab.Write("trial.yaml", Trial.Mixed), "--wait", "--api", Api).ExitAsync(0);
        await Bjc("sweep", "export", Trial.Name, "--out", "exported", "--api", Api).ExitAsync(0);
        await Trial.AssertSameAsOneProcessAsync(Trial.Mixed, lab.PathOf("exported"));

        lab.Variables["NO_PROXY"] = "head";
        Assert.DoesNotContain("proxy", (await Bjc("sweep", "list", "--api", Api).ExitAsync(1)).Errors);

        ChildProcess Bjc(params string[] arguments) => machines.Start("laptop", ["bjc", .. arguments]);
    }

    [Fact]
    public async Task Loopback_is_never_proxied()
    {
        lab.Variables["HTTPS_PROXY"] = $"http://{Lab.FreeAddress()}";
        using var coordinator = new Coordinator(lab).Start();
        lab.StartDialler(coordinator.Api);
        await coordinator.WorkersAsync(1);
        await lab.RunAsync("sweep", "list", "--api", $"{coordinator.Api},head.invalid:4080");
    }
}
