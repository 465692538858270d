using BlackjackCluster.EndToEnd.Deploy;
using BlackjackCluster.EndToEnd.Support;
using YamlDotNet.RepresentationModel;

namespace BlackjackCluster.EndToEnd;

/// <summary>Runs the command lines and settings in deploy/ as local processes, with no container engine, service manager or Slurm.</summary>
[Slow]
public sealed class DeployTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task The_compose_services_make_a_key_and_finish_a_sweep()
    {
        var services = DeployFiles.Yaml("compose.yaml").Single()["services"];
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
        await machines.Start("coordinator", Read("key")).ExitAsync(0);
        var coordinator = Read("coordinator").Map("postgres:5432", $"postgres:{port}");
        ChildProcess[] nodes =
        [
            .. workers.Select(worker => machines.Start(worker, Read("worker"))),
            machines.Start("coordinator", coordinator),
        ];

        await FinishTrialAsync(nodes, words => machines.Start("coordinator", coordinator, words));
        Assert.Equal(
            $"{coordinator.Variables["BJC_API"]}:4080",
            services["coordinator"]["ports"].Items().Single().Text()
        );

        Service Read(string name) =>
            DeployFiles.Compose(services[name], new() { ["POSTGRES_PASSWORD"] = Postgres.Password }, volume =>
                lab.PathOf($"volume-{volume}")
            );
    }

    [Fact]
    public async Task The_kubernetes_pods_pass_their_probes_and_finish_a_sweep()
    {
        var objects = DeployFiles
            .Yaml("kubernetes/kustomization.yaml")
            .Single()["resources"]
            .Items()
            .SelectMany(file => DeployFiles.Yaml($"kubernetes/{file.Text()}"))
            .ToLookup(item => item["kind"].Text());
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

        // With no coordinator a worker is alive, and not ready.
        var nodes = workers.ConvertAll(pod => machines.Start(pod.Host, Read(pod)));
        await ProbeAsync(workers[0], "startupProbe", "200");
        await ProbeAsync(workers[0], "readinessProbe", "503");
        await ProbeAsync(workers[0], "livenessProbe", "200");
        nodes.AddRange(coordinators.Select(pod => machines.Start(pod.Host, Read(pod))));
        foreach (var pod in coordinators.Concat(workers))
        {
            foreach (var probe in (string[])["startupProbe", "readinessProbe", "livenessProbe"])
                await ProbeAsync(pod, probe, "200");
            Assert.Equal(
                DeployFiles.Lines("Dockerfile", "USER ").Single(),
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
            sources["status.podIP"] = machines.AddressOf(pod.Host);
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

        await using var machines = await Machines.CreateAsync(lab, "head", "other");
        var (coordinator, worker) = (Read(units[0]), Read(units[1]));
        ChildProcess[] nodes =
        [
            machines.Start("head", worker),
            machines.Start("other", worker),
            machines.Start("head", coordinator),
        ];

        await FinishTrialAsync(nodes, words => machines.Start("other", worker, [.. words, "--api", "head:4080"]));
        Trial.AssertStoredOnce(coordinator.Variables["BJC_STORE"]);

        Service Read(string unit) => DeployFiles.Unit(unit).Map("/etc/bjc", lab.Folder).Map("/var/lib/bjc", lab.Folder);
    }

    [Fact]
    public async Task The_slurm_job_requeues_itself_at_its_time_limit_and_finishes_on_other_nodes()
    {
        await using var machines = await SlurmAsync(
            """
            while [[ $1 == --* ]]; do shift; done
            trap 'kill -KILL $(jobs -p)' TERM
            for node in ${SLURM_JOB_NODELIST//,/ }; do "on-$node" "$@" & done
            jobs -p > tasks
            wait
            """
        );
        lab.Brake();
        var first = StartJob(machines, "node1", "node2");
        await first.LogsAsync("worker at node1:");
        await first.LogsAsync("worker at node2:");
        await Wait.UntilAsync("a checkpoint", () => Trial.StoredHands(lab.PathOf("bjc.db")) > 0);

        first.SendUser1();
        await first.ExitAsync(130);
        Assert.Equal("requeue 4711\n", File.ReadAllText(lab.PathOf("scontrol.log")));

        lab.ReleaseBrake();
        var second = await StartJob(machines, "node3", "node1").ExitAsync(0);
        Assert.Contains("resuming with", second.Errors);
        Assert.Single(File.ReadLines(lab.PathOf("scontrol.log")));
        await Trial.AssertSameAsOneProcessAsync(Trial.Mixed, lab.PathOf("results/trial"));
        Trial.AssertStoredOnce(lab.PathOf("bjc.db"));
    }

    [Fact]
    public async Task A_slurm_job_whose_workers_cannot_start_fails_and_is_not_requeued()
    {
        await using var machines = await SlurmAsync("exit 1");

        var job = await StartJob(machines, "node1").ExitAsync();

        // Its run is interrupted, or ended before it can handle the signal.
        Assert.Contains(job.ExitCode, (int[])[130, 143]);
        Assert.True(File.Exists(lab.PathOf("home/bjc/key.pem")));
        Assert.False(File.Exists(lab.PathOf("scontrol.log")));
    }

    private async Task<Machines> SlurmAsync(string srun)
    {
        var machines = await Machines.CreateAsync(lab, "node1", "node2", "node3");
        machines.Script("bjc", $"exec '{Lab.TestHost}' \"$@\"");
        machines.Script("srun", srun);
        machines.Script("scancel", "kill $(cat tasks)");
        machines.Script("scontrol", "echo \"$@\" >> scontrol.log");
        return machines;
    }

    private ChildProcess StartJob(Machines machines, params string[] nodes) =>
        machines.Start(
            nodes[0],
            [
                "env",
                "SLURM_JOB_ID=4711",
                "SLURM_CPUS_PER_TASK=1",
                $"SLURM_JOB_NODELIST={string.Join(',', nodes)}",
                "bash",
                DeployFiles.PathOf("sweep.sbatch"),
                lab.Write("trial.yaml", Trial.Mixed),
            ]
        );

    /// <summary>Runs the trial once all nodes are in one cluster, and then stops each with SIGTERM, as its manager would.</summary>
    private async Task FinishTrialAsync(IReadOnlyList<ChildProcess> nodes, Func<string[], ChildProcess> bjc)
    {
        foreach (var node in nodes)
            await node.LogsAsync("Joined");
        await Wait.UntilAsync("one cluster with a leader", async () =>
            await bjc(["cluster", "show", "--json"]).ExitAsync() is { ExitCode: 0 } shown
            && shown.Json["leader"] is not null
            && shown.Json["members"]!.AsArray().Count(member => (string?)member!["status"] == "up") == nodes.Count
        );

        await bjc(["sweep", "submit", lab.Write("trial.yaml", Trial.Mixed), "--wait"]).ExitAsync(0);
        await bjc(["sweep", "export", Trial.Name, "--out", "exported"]).ExitAsync(0);
        await Trial.AssertSameAsOneProcessAsync(Trial.Mixed, lab.PathOf("exported"));

        foreach (var node in nodes)
            node.Terminate();
        await Task.WhenAll(nodes.Select(node => node.ExitAsync(0)))
            .WaitAsync(TimeSpan.FromSeconds(45), TestContext.Current.CancellationToken);
    }
}
