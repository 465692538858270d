using System.Text.Json.Nodes;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd;

/// <summary>The commands as an operator types them, with no flag to say where the coordinator is.</summary>
public sealed class OperatorTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    [Slow]
    public async Task A_sweep_is_watched_paused_cancelled_and_resumed_across_restarts_with_its_results_unchanged()
    {
        lab.Brake();
        using var coordinator = new Coordinator(lab).Start();
        lab.StartWorker(coordinator.Address);
        lab.StartWorker(coordinator.Address);
        await coordinator.WorkersAsync(2);
        Assert.Equal(
            "running",
            (string?)(await JsonAsync("sweep", "submit", lab.Write("trial.yaml", Trial.Mixed)))["state"]
        );
        await coordinator.ProgressAsync();

        Assert.Matches(
            @"(?s)state +running.*hands a second.*best config +reinforce-.*last checkpoint +\d+ s ago",
            (await lab.RunAsync("sweep", "status", "trial")).Output
        );
        Assert.Matches(@"trial +running +0/12", (await lab.RunAsync("sweep", "list")).Output);
        Assert.Matches(
            @"-\w+ +\d+ +running ",
            (await lab.RunAsync("sweep", "runs", "trial", "--status", "running")).Output
        );
        Assert.Equal(
            12,
            (await JsonAsync("sweep", "runs", "trial", "--status", "unfinished"))["runs"]!.AsArray().Count
        );
        var regrets = (await JsonAsync("sweep", "regret", "trial", "--limit", "5"))["cells"]!
            .AsArray()
            .Select(cell => (double)cell!["regret"]!)
            .ToList();
        Assert.Equal(5, regrets.Count(regret => regret > 0));
        Assert.Equal(regrets.OrderDescending(), regrets);
        Assert.Contains("/dispatcher", (await lab.RunAsync("actor", "hierarchy")).Output, StringComparison.Ordinal);

        var tail = lab.Start("log", "tail", "--follow");
        await Wait.UntilAsync("the earlier lines", () =>
            tail.Output.Contains("Sweep trial is submitted", StringComparison.Ordinal)
        );
        var paused = await JsonAsync("sweep", "pause", "trial");
        await Wait.UntilAsync("the new line", () =>
            tail.Output.Contains("Sweep trial is paused", StringComparison.Ordinal)
        );
        Lab.AssertHealthy(coordinator.Process);
        await AssertSurvivesRestartAsync(paused, "paused");

        await lab.RunAsync("sweep", "resume", "trial");
        var watcher = lab.Start("sweep", "watch", "trial");
        await coordinator.ProgressAsync();
        var cancelled = await JsonAsync("sweep", "cancel", "trial");
        Assert.Contains("trial: cancelled", (await watcher.ExitAsync(1)).Output, StringComparison.Ordinal);
        await AssertSurvivesRestartAsync(cancelled, "cancelled");

        lab.ReleaseBrake();
        Assert.Equal("finished", (string?)(await JsonAsync("sweep", "submit", "trial.yaml", "--wait"))["state"]);
        await coordinator.FinishAsync(Trial.Mixed);
        Assert.Matches(
            @"^cem-\w+ seed 3 after",
            (await lab.RunAsync("sweep", "regret", "trial", "--config", "cem", "--seed", "3")).Output
        );
        Assert.Contains(
            "Did you mean 'trial'?",
            (await lab.Start("sweep", "status", "trail").ExitAsync(2)).Errors,
            StringComparison.Ordinal
        );
        await lab.RunAsync("sweep", "delete", "trial");
        Assert.Empty((await JsonAsync("sweep", "list"))["sweeps"]!.AsArray());

        async Task AssertSurvivesRestartAsync(JsonNode before, string state)
        {
            coordinator.Process.Kill();
            var after = await coordinator.Start().StatusAsync("a status", _ => true);
            Assert.Equal(
                (state, state, (long)before["hands_done"]!),
                ((string?)before["state"], after.State, after.HandsDone)
            );
        }
    }

    [Fact]
    [Slow]
    public async Task Nodes_are_told_to_leave_and_downed_in_mid_sweep_with_the_results_unchanged()
    {
        // The split-brain resolver would down the dead worker before the operator could.
        lab.Brake();
        File.AppendAllText(lab.PathOf("timing.conf"), "\nakka.cluster.split-brain-resolver.stable-after = 60m");
        using var coordinator = new Coordinator(lab).Start();
        ChildProcess leaver = lab.StartWorker(coordinator.Address),
            victim = lab.StartWorker(coordinator.Address);
        await coordinator.WorkersAsync(2);
        await coordinator.SubmitAsync(Trial.Mixed, "spread");
        await coordinator.WorksAsync(leaver.Address);
        Assert.Matches($@"{leaver.Address} +worker +up", (await lab.RunAsync("cluster", "show")).Output);

        await lab.RunAsync("cluster", "down", victim.Address);
        await victim.LogsAsync("Joining again");
        await coordinator.WorkersAsync(2);
        await coordinator.WorksAsync(victim.Address);

        await lab.RunAsync("cluster", "leave", leaver.Address);
        await leaver.ExitAsync(0);
        await coordinator.ClusterAsync("it to be gone", view => view.Members.Count == 2);
        await lab.Start("cluster", "leave", leaver.Address).ExitAsync(2);

        victim.Kill();
        await coordinator.ClusterAsync("it to be missed", view =>
            view.Members.Any(member => member.Status == "unreachable")
        );
        Assert.Contains(
            victim.Address,
            (await lab.RunAsync("cluster", "down-unreachable")).Output,
            StringComparison.Ordinal
        );
        await coordinator.ClusterAsync("it to be gone", view => view.Members.Count == 1);
        lab.StartWorker(coordinator.Address);
        await coordinator.FinishAsync(Trial.Mixed);
    }

    [Fact]
    [Slow]
    public async Task A_watcher_hears_of_a_deletion_and_does_not_wait_on_a_frozen_coordinator()
    {
        using var coordinator = new Coordinator(lab).Start();
        await coordinator.SubmitAsync(Trial.Mixed);
        var watcher = lab.Start("sweep", "watch", "trial");
        await Wait.UntilAsync("the watcher", () => watcher.Output.Length > 0);
        await lab.RunAsync("sweep", "delete", "trial");
        await watcher.ExitAsync(1);

        await coordinator.SubmitAsync(Trial.Mixed);
        await coordinator.Process.FreezeAsync();
        var silence = await coordinator
            .AskAsync("sweep", "watch", ("name", "trial"))
            .WaitAsync(Wait.Limit, TestContext.Current.CancellationToken);
        Assert.Contains("No coordinator answers", silence.ToText(), StringComparison.Ordinal);

        coordinator.Process.Kill();
        lab.Variables["BJC_STORE"] = "store.db";
        Assert.Equal(12, (int)(await JsonAsync("sweep", "status", "trial"))["runs_total"]!);
    }

    [Fact]
    public async Task Without_a_coordinator_a_command_says_what_to_do()
    {
        Assert.Contains(
            "Start 'bjc coordinator'",
            (await lab.Start("sweep", "list").ExitAsync(1)).Errors,
            StringComparison.Ordinal
        );
        var address = Lab.FreeAddress();
        Assert.Contains(
            $"No coordinator answers at {address}",
            (await lab.Start("cluster", "show", "--api", address).ExitAsync(1)).Errors,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Bash_completes_verbs_and_flags()
    {
        var script = (await lab.RunAsync("completion", "bash")).Output;
        lab.Prefix =
        [
            Needs.Program("bash"),
            "-c",
            $$"""
                bjc() { "$0" "$@"; }
                {{script}}
                COMP_LINE="bjc $*" COMP_WORDS=(bjc "$@") COMP_CWORD=$#
                COMP_POINT=${#COMP_LINE}
                _bjc
                echo "${COMPREPLY[@]}"
                """,
        ];
        Assert.Equal("regret resume", (await lab.RunAsync("sweep", "re")).Output);
        Assert.Equal("spread", (await lab.RunAsync("run", "paper", "--placement", "sp")).Output);
    }

    private async Task<JsonNode> JsonAsync(params string[] arguments) =>
        (await lab.RunAsync([.. arguments, "--json"])).Json;
}
