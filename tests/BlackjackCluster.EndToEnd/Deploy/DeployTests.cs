using BlackjackCluster.Cluster.Trust;
using BlackjackCluster.EndToEnd.Learners;
using BlackjackCluster.EndToEnd.Support;
using YamlDotNet.RepresentationModel;

namespace BlackjackCluster.EndToEnd.Deploy;

/// <summary>Runs the command lines and settings in deploy/ as local processes, in the form that can run learners.</summary>
[Slow]
public sealed class DeployTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task The_compose_services_make_a_key_and_finish_a_sweep()
    {
        await lab.UseLearnersAsync();
        lab.Variables["POSTGRES_PASSWORD"] = Postgres.Password;
        string[] files = ["-f", DeployFiles.PathOf("compose.yaml"), "-f", DeployFiles.PathOf("compose.learners.yaml")];
        var services = (await lab.RenderedAsync("docker-compose", [.. files, "config"])).Single()["services"];
        var plain = (await lab.RenderedAsync("docker-compose", [.. files[..2], "config"])).Single()["services"];
        Assert.Equal(plain["worker"]["command"].Items(), services["worker"]["command"].Items().SkipLast(1));
        string[] workers =
        [
            .. Enumerable
                .Range(1, services["worker"]["deploy"]["replicas"].Number())
                .Select(number => $"0a1b2c3d4e5{number}"),
        ];
        await using var machines = await Machines.CreateAsync(lab, ["postgres", "coordinator", .. workers]);
        await using var postgres = await machines.StartPostgresAsync("postgres");
        var port = $"{new Uri(postgres.Url).Port}";
        Assert.Equal(
            (new Uri(postgres.Url).UserInfo.Split(':')[0], Postgres.Password),
            (Read("postgres").Variables["POSTGRES_USER"], Read("postgres").Variables["POSTGRES_PASSWORD"])
        );
        postgres.Execute($"CREATE DATABASE {Read("postgres").Variables["POSTGRES_DB"]}");

        // The test's server listens on its host's address alone, and on a port of its own.
        Needs.Program("pg_isready");
        await machines
            .Start(
                "postgres",
                services["postgres"]
                    ["healthcheck"]["test"]
                    .Items()
                    .Skip(1)
                    .Select(word =>
                        word.Text() switch
                        {
                            "127.0.0.1" => "postgres",
                            "5432" => port,
                            var other => other,
                        }
                    )
            )
            .ExitAsync(0);

        // It runs again on every start.
        await machines.Start("coordinator", Read("key")).ExitAsync(0);
        await machines.Start("coordinator", Read("key")).ExitAsync(0);
        var coordinator = Read("coordinator").Map("postgres:5432", $"postgres:{port}");
        ChildProcess[] nodes =
        [
            .. workers.Select(worker => StartWorker(machines, worker, Read("worker"))),
            machines.Start("coordinator", coordinator),
        ];

        await FinishTrialAsync(nodes, words => machines.Start("coordinator", coordinator, words));
        var published = services["coordinator"]["ports"].Items().Single();
        Assert.Equal(coordinator.Variables["BJC_API"], $"{published["host_ip"]}:{published["target"]}");

        Service Read(string name) => DeployFiles.Compose(services[name], volume => lab.PathOf($"volume-{volume}"));
    }

    [Fact]
    public async Task The_kubernetes_pods_pass_their_probes_and_finish_a_sweep()
    {
        await lab.UseLearnersAsync();
        var rendered = await lab.RenderedAsync("kubectl", "kustomize", DeployFiles.PathOf("kubernetes-learners"));
        var objects = rendered.ToLookup(item => item["kind"].Text());
        var (set, deployment, settings) = (
            objects["StatefulSet"].Single(),
            objects["Deployment"].Single(),
            objects["ConfigMap"].Single()
        );
        var headless = objects["Service"].Single(service => NameOf(service) == set["spec"]["serviceName"].Text());
        Assert.Equal(
            ("None", "true"),
            (headless["spec"]["clusterIP"].Text(), headless["spec"]["publishNotReadyAddresses"].Text())
        );
        Assert.Equal(set["spec"]["template"]["metadata"]["labels"], headless["spec"]["selector"]);
        var (coordinators, workers) = (Pods(set, $".{NameOf(headless)}"), Pods(deployment, ""));
        await using var machines = await Machines.CreateAsync(
            lab,
            ["database", .. coordinators.Concat(workers).Select(pod => pod.Host)]
        );
        await using var postgres = await machines.StartPostgresAsync("database");
        File.Copy(lab.Key.Path, Path.Combine(Directory.CreateDirectory(lab.PathOf("bjc-key")).FullName, "key.pem"));
        KeyFile.TryWrite(lab.PathOf("bjc-worker-key/key.pem"), WorkerKey.Issue(lab.Key).ToPem);

        // The API's service leads to any coordinator.
        var api = objects["Service"].Single(service => service != headless);
        Assert.Equal(set["spec"]["template"]["metadata"]["labels"], api["spec"]["selector"]);
        File.AppendAllText(lab.PathOf("hosts"), $"{machines.AddressOf(coordinators[1].Host)} {NameOf(api)}\n");

        // With no coordinator a worker is alive, and not ready.
        var nodes = workers.ConvertAll(pod => StartWorker(machines, pod.Host, Read(pod)));
        await ProbeAsync(workers[0], "startupProbe", "200");
        await ProbeAsync(workers[0], "readinessProbe", "503");
        await ProbeAsync(workers[0], "livenessProbe", "200");
        nodes.AddRange(coordinators.Select(pod => machines.Start(pod.Host, Read(pod))));
        foreach (var pod in coordinators.Concat(workers))
        {
            foreach (var probe in (string[])["startupProbe", "readinessProbe", "livenessProbe"])
                await ProbeAsync(pod, probe, "200");
            Assert.Equal(
                DeployFiles.Lines("Dockerfile", "USER ").Last(),
                $"{pod.Spec["securityContext"]["runAsUser"]}:{pod.Spec["securityContext"]["fsGroup"]}"
            );
        }

        await FinishTrialAsync(nodes, words => machines.Start(coordinators[^1].Host, Read(coordinators[^1]), words));

        static string NameOf(YamlNode item) => item["metadata"]["name"].Text();

        static List<(string Host, YamlNode Spec)> Pods(YamlNode owner, string domain) =>
            [
                .. Enumerable
                    .Range(0, owner["spec"]["replicas"].Number())
                    .Select(number => ($"{NameOf(owner)}-{number}{domain}", owner["spec"]["template"]["spec"])),
            ];

        Service Read((string Host, YamlNode Spec) pod)
        {
            var sources = ((YamlMappingNode)settings["data"]).ToDictionary(
                entry => $"{NameOf(settings)}/{entry.Key.Text()}",
                entry => entry.Value.Text()
            );
            sources["metadata.name"] = pod.Host.Split('.')[0];
            sources["bjc-store/url"] = postgres.Url;
            return DeployFiles.Pod(pod.Spec, sources, lab.PathOf);
        }

        // From another host and with no check of the certificate, as the kubelet asks.
        Task ProbeAsync((string Host, YamlNode Spec) pod, string probe, string status)
        {
            var container = pod.Spec["containers"][0];
            var get = container[probe]["httpGet"];
            var url =
                $"{get["scheme"]}://{machines.AddressOf(pod.Host)}:{container["ports"].Named(get["port"].Text())["containerPort"]}{get["path"]}";
            string[] curl =
            [
                lab.PathOf("bin/on-database"),
                Needs.Program("curl"),
                "--insecure",
                "--noproxy",
                "*",
                "--max-time",
                "5",
                "--output",
                "/dev/null",
                "--write-out",
                "%{http_code}",
                url,
            ];
            return Wait.UntilAsync($"{status} from the {probe} of {pod.Host}", async () =>
            {
                using var request = await ChildProcess.RunAsync(curl);
                return request.Output == status;
            });
        }
    }

    [Fact]
    public async Task The_systemd_units_are_valid_and_finish_a_sweep()
    {
        string[] units = ["systemd/bjc-coordinator.service", "systemd/bjc-worker.service"];
        var copies = units.Select(unit =>
            lab.PathOf(
                lab.Write(
                    Path.GetFileName(unit),
                    File.ReadAllText(DeployFiles.PathOf(unit)).Replace("/opt/bjc/bjc", "/bin/true")
                )
            )
        );
        var verified = await lab.Launch(Needs.Program("systemd-analyze"), ["verify", .. copies]).ExitAsync(0);

        // A setting that it cannot read is only a warning.
        Assert.DoesNotContain("bjc-", verified.Errors);

        Assert.Equal(["mixed"], DeployFiles.Lines(units[1], "KillMode="));
        Assert.Equal(["continue"], DeployFiles.Lines(units[1], "OOMPolicy="));
        Assert.NotEqual(DeployFiles.Lines(units[0], "User="), DeployFiles.Lines(units[1], "User="));

        await lab.UseLearnersAsync();
        await using var machines = await Machines.CreateAsync(lab, "head", "other");
        KeyFile.TryWrite(lab.PathOf("worker.pem"), WorkerKey.Issue(lab.Key).ToPem);
        var (coordinator, worker) = (Read(units[0]), Read(units[1]));
        ChildProcess[] nodes =
        [
            StartWorker(machines, "head", worker),
            StartWorker(machines, "other", worker),
            machines.Start("head", coordinator),
        ];

        await FinishTrialAsync(nodes, words => machines.Start("other", coordinator, [.. words, "--api", "head:4080"]));
        Trial.AssertStoredOnce(coordinator.Variables["BJC_STORE"]);

        Service Read(string unit) =>
            DeployFiles
                .Unit(unit, "#FLAGS", "#PATH")
                .Map("/etc/bjc", lab.Folder)
                .Map("/var/lib/bjc", lab.Folder)
                .Map("/var/cache", lab.Folder);
    }

    /// <summary>It holds a worker key, and finds Python only by the PATH that its file gives it.</summary>
    private static ChildProcess StartWorker(Machines machines, string host, Service worker)
    {
        Assert.NotNull(WorkerKey.TryLoad(worker.Variables["BJC_KEY"]));
        Assert.StartsWith($"{DeployFiles.Venv}/bin:", worker.Variables["PATH"]);
        return machines.Start(host, worker.Map(DeployFiles.Venv, machines.PythonPrefix));
    }

    /// <summary>Runs the trial once all nodes are in one cluster, and then stops each with SIGTERM, as its manager would.</summary>
    private async Task FinishTrialAsync(IReadOnlyList<ChildProcess> nodes, Func<string[], ChildProcess> bjc)
    {
        await Wait.UntilAsync("one cluster with a leader", async () =>
            await bjc(["cluster", "show", "--json"]).ExitAsync() is { ExitCode: 0 } shown
            && shown.Json["leader"] is not null
            && shown.Json["members"]!.AsArray().Count(member => (string?)member!["status"] == "up") == nodes.Count
        );

        await bjc(["sweep", "submit", lab.Write("trial.yaml", Trial.WithScript), "--wait"]).ExitAsync(0);
        await bjc(["sweep", "export", Trial.Name, "--out", "exported"]).ExitAsync(0);
        await lab.AssertSameAsFromScratchAsync("exported");

        foreach (var node in nodes)
            node.Terminate();
        await Task.WhenAll(nodes.Select(node => node.ExitAsync(0)))
            .WaitAsync(TimeSpan.FromSeconds(45), TestContext.Current.CancellationToken);
    }
}
