using System.Security.Cryptography;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.EndToEnd.Support;
using BlackjackCluster.Sweeps.Shipping;

namespace BlackjackCluster.EndToEnd.Learners;

/// <summary>Users' own learners on workers that come, go and differ.</summary>
[Slow]
public sealed class LearnerClusterTests : IDisposable
{
    private readonly Lab lab = new();
    private readonly Coordinator coordinator;

    public LearnerClusterTests() => coordinator = new Coordinator(lab);

    public void Dispose()
    {
        coordinator.Dispose();
        lab.Dispose();
    }

    /// <summary>The long form has the PyTorch example, whose every restart takes seconds.</summary>
    [Fact]
    public async Task Random_kills_of_children_workers_and_the_coordinator_change_no_byte_and_neither_does_growing()
    {
        await lab.UseLearnersAsync(Soak.Pick<string[]>([], ["torch"]));
        var script = Soak.Pick("agent.py", "braked_dqn.py");
        File.Copy(Path.Combine(Python.Examples, "dqn.py"), lab.PathOf("dqn.py"), overwrite: true);
        var hands = Soak.Pick(1e5, 4e5);
        lab.Brake();
        coordinator.Start();
        ChildProcess[] workers = [StartWorker(), StartWorker()];
        await SubmitAsync(lab.WriteSweep(script, $"hands: {hands}, files: [dqn.py]", "1..3"));

        var random = new Random(14);
        int[] victims = Soak.Pick<int[]>([0, 0, 1, 2], [0, 0, 0, 0, 0, 1, 1, 1, 2, 2]);
        random.Shuffle(victims);
        foreach (var victim in victims)
        {
            await coordinator.ProgressAsync();
            if (victim == 0)
            {
                await Wait.UntilAsync("a child to kill", () => lab.LivingLearners().Take(1).Any(ChildProcess.TryKill));
            }
            else if (victim == 1)
            {
                var place = random.Next(workers.Length);
                workers[place].Kill();
                workers[place] = StartWorker();
            }
            else
            {
                coordinator.Process.Kill();
                coordinator.Start();
            }
        }

        lab.ReleaseBrake();
        await coordinator.StatusAsync("the first budget", status => status.IsFinished);
        await SubmitAsync(lab.WriteSweep(script, $"hands: {1.2 * hands}, files: [dqn.py]", "1..3"));
        await FinishAsync();
    }

    [Fact]
    public async Task Only_a_worker_that_allows_commands_and_has_the_module_gets_them()
    {
        await lab.UseLearnersAsync();
        coordinator.Start();
        lab.StartWorker(coordinator.Address);
        const string Sweep = """
            seeds: 1..3
            optimizers:
              - {method: mine, command: [python3, agent.py], hands: 2e4}
              - {method: q-learning, hands: 1000}
            """;
        await SubmitAsync(lab.Write("trial.yaml", Sweep));
        var waiting = await coordinator.StatusAsync("the built-in runs", status => status.RunsDone == 3);
        Assert.Contains("--allow-commands", waiting.Waiting, StringComparison.Ordinal);
        Assert.Empty(lab.LearnerFolders());

        lab.Brake();
        await coordinator.WorksAsync(StartWorker().Address);
        await coordinator.AskAsync("sweep", "pause", ("name", Trial.Name));
        var package = lab.Variables["PYTHONPATH"];
        lab.Variables["PYTHONPATH"] = null;
        var lacking = StartWorker();
        lab.Variables["PYTHONPATH"] = package;
        await coordinator.WorkersAsync(3);
        await coordinator.AskAsync("sweep", "resume", ("name", Trial.Name));

        var status = await coordinator.StatusAsync("a notice", status => status.Notices is not null);
        Assert.Matches($"{lacking.Address} is set aside.*No module named 'bjc'", status.Notices!.Single());
        await FinishAsync();
    }

    [Fact]
    public async Task A_checkpoint_of_100_MiB_crosses_to_another_worker_with_no_lease_lost()
    {
        const int Ballast = 100 << 20;
        await lab.UseLearnersAsync();
        lab.Brake();
        lab.Write("timing.conf", "");
        coordinator.Start();
        var first = StartWorker();
        await SubmitAsync(lab.WriteSweep("bare.py", $"hands: 5e6, params: {{ballast: {Ballast}}}"));
        await coordinator.StatusAsync("a checkpoint", status => status.HandsDone > 0);
        var before = await BallastAsync("before");

        StartWorker();
        await coordinator.WorkersAsync(2);
        first.Terminate();
        await first.ExitAsync(0);
        lab.ReleaseBrake();
        var finished = await coordinator.StatusAsync("the end", status => status.IsFinished);

        Assert.Equal(0, finished.RunsFailed);
        Assert.Equal(before, await BallastAsync("after"));
        Assert.Equal(0, (await coordinator.ClusterAsync("the counts", view => view.Leader is not null)).LeasesReissued);
        using var store = Store.Open(lab.PathOf("store.db"), StoreAccess.Read);
        using var connection = store.Database.Open();
        Assert.Equal(101L, connection.Scalar("SELECT count(*) FROM bjc_pieces"));

        async Task<byte[]> BallastAsync(string folder)
        {
            await lab.RunAsync("sweep", "checkpoint", Trial.Name, "--out", folder, "--api", coordinator.Api);
            var ballast = File.ReadAllBytes(lab.PathOf($"{folder}/ballast"));
            Assert.Equal(Ballast, ballast.Length);
            return SHA256.HashData(ballast);
        }
    }

    [Fact]
    public async Task Files_up_to_the_limit_reach_a_worker_whole()
    {
        await lab.UseLearnersAsync();
        var weights = new byte[FileBundle.MostBytes - (1 << 16)];
        new Random(1).NextBytes(weights);
        File.WriteAllBytes(lab.PathOf("weights.bin"), weights);
        const string Reader = """
            import hashlib, runpy

            print(hashlib.sha256(open("weights.bin", "rb").read()).hexdigest(), file=open(PLACE, "w"), flush=True)
            runpy.run_path("bare.py", run_name="__main__")
            """;
        lab.Write("reader.py", Reader.Replace("PLACE", $"'{lab.PathOf("seen")}'", StringComparison.Ordinal));
        coordinator.Start();
        lab.Start("worker", "--connect", coordinator.Api, "--threads", "1", "--allow-commands");
        await SubmitAsync(lab.WriteSweep("reader.py", "hands: 1000, files: [bare.py, weights.bin]"));

        var finished = await coordinator.StatusAsync("the end", status => status.IsFinished);
        Assert.Equal(0, finished.RunsFailed);
        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(weights)), File.ReadAllText(lab.PathOf("seen")).Trim());
    }

    [Fact]
    public async Task A_file_beside_an_edited_script_is_sent_and_stored_once()
    {
        const int DataBytes = 10 << 20;
        await lab.UseLearnersAsync();
        var data = new byte[DataBytes];
        new Random(1).NextBytes(data);
        File.WriteAllBytes(lab.PathOf("data.bin"), data);
        Directory.CreateDirectory(lab.PathOf("small"));
        for (var number = 0; number < 300; number++)
            lab.Write($"small/{number}", new string('x', number % 200));
        var sweep = lab.WriteSweep("bare.py", "hands: 1000, files: [data.bin, small]");
        coordinator.Start();
        await coordinator.ClusterAsync("a leader", view => view.Leader is not null);
        using Relay submissions = new(coordinator.Api),
            work = new(coordinator.Api);
        lab.Start("worker", "--connect", work.Address, "--threads", "1", "--allow-commands");

        for (var edit = 0; edit < 3; edit++)
        {
            File.AppendAllText(lab.PathOf("bare.py"), $"# Edit {edit}.\n");
            await lab.RunAsync("sweep", "submit", sweep, "--wait", "--api", submissions.Address);
        }

        Assert.InRange(submissions.Bytes, DataBytes, 1.5 * DataBytes);
        Assert.InRange(work.Bytes, DataBytes, 1.1 * DataBytes);
        Assert.InRange(StoredBytes(), DataBytes, 1.1 * DataBytes);
        await FinishAsync();

        await lab.RunAsync(
            "sweep",
            "submit",
            lab.WriteSweep("bare.py", "hands: 1000"),
            "--wait",
            "--api",
            coordinator.Api
        );
        await lab.RunAsync("sweep", "prune", Trial.Name, "--api", coordinator.Api);
        Assert.InRange(StoredBytes(), 1, DataBytes / 100);
        await lab.RunAsync("sweep", "export", Trial.Name, "--api", coordinator.Api, "--out", "pruned");
        Assert.Equal(File.ReadAllText(lab.PathOf("bare.py")), File.ReadAllText(lab.PathOf("pruned/code/bare.py")));

        long StoredBytes()
        {
            using var store = Store.Open(lab.PathOf("store.db"), StoreAccess.Read);
            using var connection = store.Database.Open();
            return (long)connection.Scalar("SELECT sum(length(bytes)) FROM bjc_files")!;
        }
    }

    private ChildProcess StartWorker() => lab.StartWorker(coordinator.Address, null, "--allow-commands");

    private async Task SubmitAsync(string file)
    {
        await coordinator.ClusterAsync("a leader", view => view.Leader is not null);
        await lab.RunAsync("sweep", "submit", file, "--api", coordinator.Api);
    }

    private async Task FinishAsync()
    {
        lab.ReleaseBrake();
        await coordinator.StatusAsync("the sweep to finish", status => status.IsFinished);
        await lab.RunAsync("sweep", "export", Trial.Name, "--api", coordinator.Api, "--out", "exported");
        await lab.AssertSameAsFromScratchAsync("exported");
    }
}
