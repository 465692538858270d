using System.Security.Cryptography;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Deploy;

/// <summary>Files whose programs cannot run in a test are checked by those programs' own validators.</summary>
[Slow]
public sealed class ValidatorTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task The_release_workflow_and_the_shell_scripts_are_sound()
    {
        var workflow = Path.Combine(Python.Checkout, ".github", "workflows", "release.yml");
        await AssertQuietAsync("actionlint", workflow);
        await AssertQuietAsync("shellcheck", DeployFiles.PathOf("sweep.sbatch"));

        async Task AssertQuietAsync(string program, string file)
        {
            var check = await lab.Launch(Needs.Program(program), [file]).ExitAsync();
            Assert.Equal((0, ""), (check.ExitCode, check.Output));
        }
    }

    /// <summary>The server has no nodes, so nothing is started. It also holds the pods to its strictest standard.</summary>
    [Fact]
    public async Task A_Kubernetes_API_server_accepts_both_clusters()
    {
        var (etcd, server, kubectl) = (
            Needs.Program("etcd"),
            Needs.Program("kube-apiserver"),
            Needs.Program("kubectl")
        );
        await using var machines = await Machines.CreateAsync(lab, "control");
        using var key = RSA.Create(2048);
        lab.Write("accounts.pem", key.ExportRSAPrivateKeyPem());
        lab.Write("tokens.csv", "test,tester,1,system:masters\n");
        machines.Start("control", etcd);
        machines.Start(
            "control",
            server,
            "--etcd-servers=http://127.0.0.1:2379",
            $"--advertise-address={machines.AddressOf("control")}",
            "--cert-dir=certificates",
            "--token-auth-file=tokens.csv",
            "--service-cluster-ip-range=10.96.0.0/24",
            "--service-account-issuer=https://control",
            "--service-account-key-file=accounts.pem",
            "--service-account-signing-key-file=accounts.pem"
        );
        await Wait.UntilAsync("the API server", async () =>
            (
                await Kubectl("label", "namespace", "default", "pod-security.kubernetes.io/warn=restricted").ExitAsync()
            ).ExitCode == 0
        );

        foreach (var folder in (string[])["kubernetes", "kubernetes-learners"])
        {
            string[] strictly = ["--validate=strict", "--warnings-as-errors"];
            var applied = await Kubectl(["apply", "--kustomize", DeployFiles.PathOf(folder), .. strictly]).ExitAsync(0);
            Assert.Matches("deployment.apps/bjc-worker (created|configured)", applied.Output);
        }

        ChildProcess Kubectl(params string[] arguments) =>
            machines.Start(
                "control",
                [
                    kubectl,
                    "--kubeconfig=/dev/null",
                    "--cache-dir=cache",
                    "--server=https://127.0.0.1:6443",
                    "--insecure-skip-tls-verify",
                    "--token=test",
                    .. arguments,
                ]
            );
    }
}
