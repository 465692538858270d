using System.Diagnostics;
using BlackjackCluster.EndToEnd.Support;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Figures;

/// <summary>What the cluster costs beside the work itself. Each comparison takes turns, since the machine's speed drifts.</summary>
internal static class Overheads
{
    private const string Paper = "seeds: 1..10, optimizers: [{method: reinforce}, {method: spsa}, {method: cem}]";

    public static async Task ActorsAsync()
    {
        using var lab = new Lab();
        using var coordinator = await WarmAsync(lab);
        BareThreads();
        var costs = await Measure.RepeatAsync(9, async () =>
            await Measure.SweepAsync(coordinator, Paper) / BareThreads() * 100 - 100
        );
        Measure.Print("actors and checkpoints on the paper's sweep, against bare threads", costs, "F1", "%");
    }

    public static async Task PollingAsync()
    {
        using var lab = new Lab();
        using var coordinator = await WarmAsync(lab);
        Measure.Print(
            "polling status ten times a second",
            await Measure.RepeatAsync(9, async () =>
                await PolledAsync() / await Measure.SweepAsync(coordinator, Paper) * 100 - 100
            ),
            "F1",
            "%"
        );

        await coordinator.SubmitAsync("{name: busy, seeds: 1..1000, optimizers: [{method: cem}]}");
        Measure.Print(
            "sweep status, during a busy sweep",
            await Measure.RepeatAsync(9, async () =>
                (await Measure.CommandAsync(lab, "sweep", "status", "busy")).Seconds
            ),
            "F2",
            "s"
        );

        async Task<double> PolledAsync()
        {
            var sweep = Measure.SweepAsync(coordinator, Paper);
            using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(100));
            while (!sweep.IsCompleted && await timer.WaitForNextTickAsync())
                await coordinator.AskAsync("sweep", "list");
            return await sweep;
        }
    }

    public static async Task IdleAsync()
    {
        using var lab = new Lab();
        using var coordinator = new Coordinator(lab).Start();
        ChildProcess[] nodes = [coordinator.Process, lab.Start("worker", "--join", coordinator.Address)];
        await coordinator.WorkersAsync(1);

        // The runtime goes on optimizing code for a while after the start.
        await Task.Delay(TimeSpan.FromSeconds(40));
        var (before, time) = (nodes.Select(node => node.ProcessorTime).ToList(), TimeSpan.FromSeconds(20));
        await Task.Delay(time);
        Console.WriteLine(
            $"idle: coordinator {(nodes[0].ProcessorTime - before[0]) / time * 100:F1}% of a core, worker {(nodes[1].ProcessorTime - before[1]) / time * 100:F1}%"
        );
    }

    private static async Task<Coordinator> WarmAsync(Lab lab)
    {
        var coordinator = new Coordinator(lab, threads: Environment.ProcessorCount).Start();
        await Measure.SweepAsync(coordinator, Paper);
        return coordinator;
    }

    /// <summary>The same runs with the same curves, but no actor, checkpoint or store.</summary>
    private static double BareThreads()
    {
        var sweep = SweepFile.Parse($"{{name: bare, {Paper}}}", "the paper's sweep");
        var clock = Stopwatch.StartNew();
        var next = -1;
        Parallel.For(0, Environment.ProcessorCount, _ =>
        {
            while (Interlocked.Increment(ref next) is var run && run < sweep.RunCount)
                new Run(RunSpec.Of(sweep.ConfigOf(run), sweep.SeedOf(run)), null).Advance(
                    sweep.ConfigOf(run).FinalProgress,
                    TimeSpan.MaxValue,
                    CancellationToken.None
                );
        });
        return clock.Elapsed.TotalSeconds;
    }
}
