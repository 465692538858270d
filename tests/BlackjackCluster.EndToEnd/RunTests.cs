using System.Globalization;
using System.Text.RegularExpressions;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.EndToEnd.Support;
using BlackjackCluster.TestHost;
using Google.Protobuf;

namespace BlackjackCluster.EndToEnd;

public sealed class RunTests : IDisposable
{
    /// <summary>Sixteen runs, so that on sixteen threads each is under way at every kill.</summary>
    private const string BeyondThePaper = """
        name: trial
        optimizers:
          - {method: q-learning, hands: 1e6, update: [hand, batch], shards: 3, sharing: [none, stands, draws]}
          - {method: reinforce, hands: 3e5, batch: 600, shards: 3, returns: hand, sharing: [none, hands, totals, nearby]}
          - {method: spsa, hands: 2e5, pairs: 3, hands-per-side: 50, common-random-numbers: true, sharing: [none, totals, nearby]}
          - {method: cem, hands: 2e5, population: 5, hands-per-member: 100, floor-decay: 0.99, common-random-numbers: true, sharing: [none, hands, nearby]}
        """;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("2", "whole", "12", null)]
    [InlineData("1", "spread", "auto", null)]
    [InlineData("2", "whole", "5", "DOTNET_MaxVectorTBitWidth=512")]
    [InlineData("2", "spread", "7", "DOTNET_EnableAVX2=0")]
    [InlineData("2", "auto", "1", "DOTNET_EnableHWIntrinsic=0")]
    [Slow]
    public async Task Threads_placement_shards_and_vector_units_change_no_byte(
        string threads,
        string placement,
        string shards,
        string? vectors
    )
    {
        if (vectors?.Split('=') is [var variable, var value])
            lab.Variables[variable] = value;

        // Without a vector unit the arithmetic is a hundred times slower.
        var sweep =
            vectors == "DOTNET_EnableHWIntrinsic=0"
                ? Trial.Mixed.Replace("e5", "e4", StringComparison.Ordinal)
                : Trial.Mixed;
        var file = lab.Write("trial.yaml", sweep.Replace("shards: 12", $"shards: {shards}", StringComparison.Ordinal));
        var run = await lab.RunAsync(
            "run",
            file,
            "--threads",
            threads,
            "--placement",
            placement,
            "--json",
            "--log-level",
            "debug"
        );

        await Trial.AssertSameAsOneProcessAsync(sweep, lab.PathOf("results/trial"));
        Assert.Equal(12, (int)run.Json["runs_done"]!);
        Lab.AssertHealthy(run);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    [Slow]
    public async Task A_run_that_is_killed_again_and_again_carries_on_from_its_checkpoints(bool beyondThePaper)
    {
        var sweep = beyondThePaper ? BeyondThePaper : Trial.Mixed;

        // With a checkpoint after every generation of 16 simulators, the store is being written nearly all the time.
        lab.Brake();
        lab.Variables[Faults.BrakeTimeVariable] = "10";
        lab.Write("often.conf", "bjc.segment = 1ms");
        lab.Write("trial.yaml", sweep);
        long stored = 0;
        foreach (var placement in (string[])["whole", "spread", "whole"])
        {
            var run = lab.StartTestHost(
                "run",
                "trial.yaml",
                "--hocon",
                "often.conf",
                "--threads",
                "16",
                "--placement",
                placement
            );
            await Wait.UntilAsync("a later checkpoint", () => Trial.StoredHands(lab.PathOf("bjc.db")) > stored);
            run.Kill();
            stored = Trial.StoredHands(lab.PathOf("bjc.db"));
            Assert.True(stored > 0);
        }

        lab.ReleaseBrake();
        var last = await lab.RunAsync("run", "trial.yaml");
        Assert.InRange(ResumedHands(last), stored, long.MaxValue);
        await Trial.AssertSameAsOneProcessAsync(sweep, lab.PathOf("results/trial"));
        Trial.AssertStoredOnce(lab.PathOf("bjc.db"));
    }

    [Fact]
    [Slow]
    public async Task A_run_that_is_killed_while_it_makes_its_store_starts_again()
    {
        var run = lab.Start("run", lab.Write("trial.yaml", Trial.Mixed));
        await Wait.UntilAsync("the store", () => File.Exists(lab.PathOf("bjc.db")));
        run.Kill();
        await lab.RunAsync("run", "trial.yaml");
        await Trial.AssertSameAsOneProcessAsync(Trial.Mixed, lab.PathOf("results/trial"));
    }

    [Theory]
    [InlineData("whole", true)]
    [InlineData("spread", false)]
    [Slow]
    public async Task A_signal_checkpoints_and_a_second_process_is_refused_meanwhile(string placement, bool byKeyboard)
    {
        // A shell starts background jobs with SIGINT ignored, and this test may be part of one.
        lab.Prefix = byKeyboard && OperatingSystem.IsLinux() ? ["env", "--default-signal=INT"] : [];

        // No segment ends by itself, so whatever is stored is the signal's doing.
        lab.Brake();
        var run = lab.StartTestHost(
            "run",
            lab.Write("trial.yaml", Trial.Mixed),
            "--placement",
            placement,
            "--hocon",
            lab.Write("never.conf", "bjc.segment = 60m")
        );
        await run.LogsAsync("trial: running");
        var second = await lab.Start("run", "trial.yaml").ExitAsync(1);
        Assert.Contains("in use by another bjc process", second.Errors, StringComparison.Ordinal);
        await run.LogsAsync(Faults.FirstBrakedUnit);
        if (placement == "spread")
            await ApiAnswersAsync();
        await Wait.UntilAsync("a generation", async () =>
            placement == "whole"
            || (long)(await lab.RunAsync("cluster", "show", "--json")).Json["members"]![0]!["units_done"]! > 60
        );

        // A batch system's SIGTERM comes twice: directly, and from the job's script.
        foreach (var signal in byKeyboard ? (Action[])[run.Interrupt] : [run.Terminate, run.Terminate])
            signal();
        await run.ExitAsync(130);
        var stored = Trial.StoredHands(lab.PathOf("bjc.db"));
        Assert.True(stored > 0);
        Assert.False((bool)(await lab.RunAsync("report", "trial", "--json")).Json["finished"]!);

        // The store alone is enough, wherever it is.
        File.Move(lab.PathOf("bjc.db"), lab.PathOf("moved.db"));
        Assert.InRange(
            ResumedHands(await lab.RunAsync("run", "trial.yaml", "--store", "moved.db")),
            stored,
            long.MaxValue
        );
        await Trial.AssertSameAsOneProcessAsync(Trial.Mixed, lab.PathOf("results/trial"));
    }

    [Fact]
    [Slow]
    public async Task A_unit_that_always_throws_fails_its_own_run_and_gets_another_try_later()
    {
        lab.Variables[Faults.ThrowingSeedVariable] = "2";
        var run = await lab.StartTestHost("run", lab.Write("trial.yaml", Trial.Mixed), "--placement", "spread")
            .ExitAsync(0);
        Assert.Contains("This unit always throws.", run.Output, StringComparison.Ordinal);
        var rows = File.ReadAllLines(lab.PathOf("results/trial/runs.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .ToList();
        Assert.Equal(12, rows.Count);
        Assert.All(rows, row => Assert.Equal(row[3] == "2" ? "failed" : "finished", row[4]));

        await lab.RunAsync("run", "trial.yaml");
        await Trial.AssertSameAsOneProcessAsync(Trial.Mixed, lab.PathOf("results/trial"));
    }

    [Fact]
    [Slow]
    public async Task A_run_carries_on_after_its_node_is_downed_and_its_watcher_sees_the_end()
    {
        lab.Brake();
        var address = Lab.FreeAddress();
        var run = lab.StartTestHost("run", lab.Write("trial.yaml", Trial.Mixed), "--listen", address);
        await run.LogsAsync("trial: running");
        await ApiAnswersAsync();
        await lab.RunAsync("cluster", "down", address);
        await run.LogsAsync("Leading in term 2");
        await ApiAnswersAsync();

        var watcher = lab.Start("sweep", "watch", "trial");
        await Wait.UntilAsync("the watcher", () => watcher.Output.Contains("trial: running", StringComparison.Ordinal));
        lab.ReleaseBrake();
        await run.ExitAsync(0);
        await watcher.ExitAsync(0);
        await Trial.AssertSameAsOneProcessAsync(Trial.Mixed, lab.PathOf("results/trial"));
    }

    [Fact]
    [Slow]
    public async Task A_sweep_that_cannot_be_read_and_a_damaged_checkpoint_stop_nothing_else()
    {
        lab.Brake();
        lab.Write("trial.yaml", Trial.Mixed);
        foreach (var name in (string[])["old", Trial.Name])
        {
            var run = lab.StartTestHost("run", "trial.yaml", "--name", name, "--hocon", "timing.conf");
            await run.LogsAsync($"{name}: running");
            await Wait.UntilAsync("a checkpoint", () =>
                name != Trial.Name || Trial.StoredHands(lab.PathOf("bjc.db")) > 0
            );
            run.Kill();
        }

        using (var store = Store.Open(lab.PathOf("bjc.db"), StoreAccess.Write))
        using (var connection = store.Database.Open())
        {
            var gone = new SweepSubmitted { Name = "old", Text = "{name: old, optimizers: [{method: removed}]}" };
            connection.Execute(
                "UPDATE bjc_events SET message = @p0 WHERE sequence_number = 2; UPDATE bjc_runs SET record = x'ff'",
                gone.ToByteArray()
            );
        }

        var last = await lab.RunAsync("run", "trial.yaml");
        Assert.Matches("(?s)Sweep old cannot run.*is damaged, so the run starts over", last.Errors);
        await Trial.AssertSameAsOneProcessAsync(Trial.Mixed, lab.PathOf("results/trial"));
        await lab.RunAsync("sweep", "delete", "old", "--store", "bjc.db");
    }

    [Fact]
    public async Task Bad_input_stores_nothing()
    {
        var run = await lab.Start("run", lab.Write("bad.yaml", "optimizers:\n  - method: cem\n    sigmaa: 1\n"))
            .ExitAsync(2);
        Assert.Contains("bad.yaml:3", run.Errors, StringComparison.Ordinal);
        Assert.False(File.Exists(lab.PathOf("bjc.db")));
    }

    [Fact]
    public async Task Settings_that_Akka_rejects_are_bad_input()
    {
        var run = await lab.Start(
                "run",
                "paper",
                "--hocon",
                lab.Write("bad.conf", "akka.cluster.split-brain-resolver.stable-after = banana")
            )
            .ExitAsync(2);
        Assert.Matches("error: --hocon: .*banana", run.Errors);
        Assert.Empty(run.Output);
    }

    internal static long ResumedHands(ChildProcess run) =>
        long.Parse(
            Regex.Match(run.Errors, "with ([0-9,]+) hands already stored").Groups[1].Value,
            NumberStyles.AllowThousands,
            CultureInfo.InvariantCulture
        );

    /// <summary>A run starts its API at the first call, which on a busy machine may outlast that call.</summary>
    private Task ApiAnswersAsync() =>
        Wait.UntilAsync("a status", async () =>
            (await lab.Start("sweep", "status", Trial.Name).ExitAsync()).ExitCode == 0
        );
}
