using System.Diagnostics;
using System.Globalization;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.Figures;

internal static class Measure
{
    private static int sweeps;

    public static string[] OneSeedOnOneThread => ["run", "paper", "--seeds", "1", "--threads", "1"];

    /// <summary>The time in the optimizers, once the study has been run in this lab.</summary>
    public static double ComputeSeconds(Lab lab) =>
        File.ReadLines(lab.PathOf("results/paper/timings.csv"))
            .Skip(1)
            .Sum(line => double.Parse(line.Split(',')[^1], CultureInfo.InvariantCulture));

    public static void Print(string figure, IEnumerable<double> samples, string format, string unit)
    {
        var sorted = samples.Order().Select(sample => sample.ToString(format, null)).ToList();
        var range = sorted.Count > 1 ? $" (median of {sorted.Count}, {sorted[0]} to {sorted[^1]})" : "";
        Console.WriteLine($"{figure}: {sorted[sorted.Count / 2]} {unit}{range}");
    }

    public static async Task<List<T>> RepeatAsync<T>(int times, Func<Task<T>> measure)
    {
        List<T> samples = [];
        while (samples.Count < times)
            samples.Add(await measure());
        return samples;
    }

    /// <summary>Runs a command from start to exit.</summary>
    public static async Task<(double Seconds, double PeakMegabytes)> CommandAsync(Lab lab, params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        var process = lab.Start(arguments);
        var exit = process.ExitAsync(0);
        long peak = 0;
        while (await Task.WhenAny(exit, Task.Delay(50)) != exit)
        {
            try
            {
                peak = Math.Max(peak, process.PeakResidentBytes);
            }
            catch (InvalidOperationException)
            {
                // It has just ended.
            }
        }

        await exit;
        return (clock.Elapsed.TotalSeconds, peak / 1e6);
    }

    /// <summary>
    /// The seconds from submitting a sweep, under a new name, until its last run is stored. Its end is read from the
    /// log, which costs nothing.
    /// </summary>
    public static async Task<double> SweepAsync(Coordinator coordinator, string body, string placement = "auto")
    {
        var name = $"timed-{++sweeps}";
        var clock = Stopwatch.StartNew();
        await coordinator.SubmitAsync($"{{name: {name}, {body}}}", placement);
        await coordinator.Process.LogsAsync($"Sweep {name} is finished");
        return clock.Elapsed.TotalSeconds;
    }

    /// <summary>What the cluster's counts and its coordinator's processor time gain per second.</summary>
    public static async Task<(double Units, double Checkpoints, double Bytes, double Cores)> RatesAsync(
        Coordinator coordinator,
        TimeSpan time
    )
    {
        var (before, used, clock) = (await ViewAsync(), coordinator.Process.ProcessorTime, Stopwatch.StartNew());
        await Task.Delay(time);
        var (after, seconds) = (await ViewAsync(), clock.Elapsed.TotalSeconds);
        return (
            (after.Members.Sum(member => member.UnitsDone) - before.Members.Sum(member => member.UnitsDone)) / seconds,
            (after.CheckpointsStored - before.CheckpointsStored) / seconds,
            (after.BytesStored - before.BytesStored) / seconds,
            (coordinator.Process.ProcessorTime - used).TotalSeconds / seconds
        );

        Task<ClusterView> ViewAsync() => coordinator.ClusterAsync("a leader", view => view.Leader is not null);
    }
}
