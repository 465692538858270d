using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.Figures;

/// <summary>What a user sees from single commands.</summary>
internal static class OneProcess
{
    public static async Task CommandsAsync()
    {
        using var lab = new Lab();
        var speeds = await Measure.RepeatAsync(5, async () =>
            (double)
                (await lab.RunAsync("simulate", "--hands", "1e9", "--threads", "1", "--json")).Json["hands_per_second"]!
            / 1e6
        );
        Measure.Print("simulate, one thread", speeds, "F0", "M rounds/s");
        Measure.Print(
            "oracle",
            await Measure.RepeatAsync(9, async () => (await Measure.CommandAsync(lab, "oracle")).Seconds),
            "F2",
            "s"
        );
    }

    public static async Task PaperAsync()
    {
        Measure.Print(
            "run paper --seeds 1, start to report",
            await Measure.RepeatAsync(5, async () => (await FreshAsync("--seeds", "1")).Seconds),
            "F2",
            "s"
        );
        var compute = await Measure.RepeatAsync(9, async () =>
        {
            using var lab = new Lab();
            await lab.RunAsync(Measure.OneSeedOnOneThread);
            return Measure.ComputeSeconds(lab);
        });
        Measure.Print("one seed of the study, compute on one thread", compute, "F2", "s");
        var whole = await Measure.RepeatAsync(3, () => FreshAsync());
        Measure.Print("run paper, start to report", whole.Select(run => run.Seconds), "F1", "s");
        Measure.Print("run paper, peak memory", whole.Select(run => run.PeakMegabytes), "F0", "MB");

        static async Task<(double Seconds, double PeakMegabytes)> FreshAsync(params string[] flags)
        {
            using var lab = new Lab();
            return await Measure.CommandAsync(lab, ["run", "paper", .. flags]);
        }
    }

    public static async Task SmallRunsAsync()
    {
        foreach (var runs in (int[])[10_000, 100_000])
        {
            using var lab = new Lab();
            var rates = $"{{log-uniform: [1e-3, 1], samples: {runs / 100}}}";
            lab.Write(
                "trial.yaml",
                $"{{seeds: 1..100, optimizers: [{{method: reinforce, hands: 640, learning-rate: {rates}}}]}}"
            );
            var (seconds, peak) = await Measure.CommandAsync(lab, "run", "trial.yaml");
            Trial.AssertStoredOnce(lab.PathOf("bjc.db"));
            var again = await Measure.CommandAsync(lab, "run", "trial.yaml");
            Console.WriteLine(
                $"{runs:N0} small runs, start to report: {runs / seconds:F0} runs/s, peak {peak:F0} MB, "
                    + $"{new FileInfo(lab.PathOf("bjc.db")).Length / 1e3 / runs:F1} KB of store per run, "
                    + $"reopened and reported again in {again.Seconds:F1} s"
            );
        }
    }
}
