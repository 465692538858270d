using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Learners;

/// <summary>A script gives the bytes of one process on two workers, whatever is killed on the way.</summary>
[Slow]
public sealed class ScriptKillTests : IDisposable
{
    private readonly Lab lab = new();
    private readonly Coordinator coordinator;

    public ScriptKillTests() => coordinator = new Coordinator(lab);

    private enum Victim
    {
        Child,
        Worker,
        Coordinator,
    }

    /// <summary>Every restart of Stable-Baselines3 takes seconds, so only the long form has it.</summary>
    public static TheoryData<bool, bool> Cases =>
        Soak.Pick<TheoryData<bool, bool>>(
            [(false, false), (false, true)],
            [(false, false), (false, true), (true, false), (true, true)]
        );

    public void Dispose()
    {
        coordinator.Dispose();
        lab.Dispose();
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Random_kills_change_no_byte(bool isStableBaselines, bool callsResume)
    {
        await lab.UseLearnersAsync(isStableBaselines ? ["stable_baselines3"] : []);
        if (isStableBaselines)
            await WriteStableBaselinesAsync(callsResume);
        lab.Brake();
        coordinator.Start();
        ChildProcess[] workers = [StartWorker(), StartWorker()];
        await coordinator.ClusterAsync("a leader", view => view.Leader is not null);

        // The first budget is out of reach, however long the kills take.
        await SubmitAsync(1_000_000);

        var random = new Random(23);
        Victim[] victims =
        [
            .. Enumerable.Repeat(Victim.Child, Soak.Pick(1, 5)),
            .. Enumerable.Repeat(Victim.Worker, Soak.Pick(1, 3)),
            .. Enumerable.Repeat(Victim.Coordinator, Soak.Pick(callsResume ? 1 : 0, 2)),
        ];
        random.Shuffle(victims);
        foreach (var (number, victim) in victims.Index())
        {
            if (number % 5 == 0)
                await coordinator.ProgressAsync();
            await Wait.UntilAsync("a child in training", () => lab.LivingLearners().Count > 0);
            await KillAsync(victim, workers, random.Next(workers.Length));
        }

        await coordinator.ProgressAsync();
        var soFar = await coordinator.StatusAsync("the hands so far", status => status.HandsDone > 0);
        await SubmitAsync((long)soFar.HandsDone + 5000);
        lab.ReleaseBrake();
        await coordinator.StatusAsync("the sweep to finish", status => status.IsFinished);
        await lab.RunAsync("sweep", "export", Trial.Name, "--api", coordinator.Api, "--out", "exported");
        await lab.AssertSameAsFromScratchAsync("exported");

        // A replay begins a new log, so one that has a second start was continued from a checkpoint.
        var logs = lab.Stored("store.db").Values.Select(run => run.Log.Split("from episode").Length - 1);
        Assert.Equal(callsResume, logs.Any(starts => starts > 1));

        Task SubmitAsync(long hands) =>
            lab.RunAsync("sweep", "submit", Sweep(isStableBaselines, callsResume, hands), "--api", coordinator.Api);
    }

    private string Sweep(bool isStableBaselines, bool callsResume, long hands)
    {
        var resume = callsResume ? "whole" : "null";
        return isStableBaselines
            ? lab.WriteSweep(
                "braked.py, sb3_ppo.py",
                $"hands: {hands}, params: {{n_steps: 8, batch_size: 128}}",
                "1..2"
            )
            : lab.WriteSweep("loop.py", $"hands: {hands}, params: {{resume: {resume}}}", "1..2", rules: "gymnasium");
    }

    private async Task WriteStableBaselinesAsync(bool callsResume)
    {
        await lab.RunAsync("init", "sb3");
        var lines = File.ReadLines(lab.PathOf("sb3_ppo.py")).ToList();
        var resume = lines.FindIndex(line => line.Contains("run.resume(", StringComparison.Ordinal));
        lines[resume] = $"{(callsResume ? lines[resume] : "")}\nprint('from episode', run.generation)";
        lab.Write("sb3_ppo.py", string.Join('\n', lines));
    }

    private async Task KillAsync(Victim victim, ChildProcess[] workers, int place)
    {
        if (victim == Victim.Child)
        {
            await Wait.UntilAsync("a child to kill", () => lab.LivingLearners().Take(1).Any(ChildProcess.TryKill));
        }
        else if (victim == Victim.Worker)
        {
            workers[place].Kill();
            workers[place] = StartWorker();
        }
        else
        {
            coordinator.Process.Kill();
            coordinator.Start();
        }
    }

    private ChildProcess StartWorker() => lab.StartWorker(coordinator.Address, null, "--allow-commands");
}
