using BlackjackCluster.EndToEnd.Support;
using BlackjackCluster.TestHost;

namespace BlackjackCluster.Figures;

internal static class Scaling
{
    private const int Workers = 4,
        SimulatorsEach = 250;

    public static async Task TwoWorkersAsync()
    {
        using var lab = new Lab();
        using Coordinator one = new Coordinator(lab, "one.db").Start(),
            two = new Coordinator(lab, "two.db").Start();
        foreach (var coordinator in (Coordinator[])[one, two, two])
            lab.Start("worker", "--join", coordinator.Address, "--threads", "1");
        await one.WorkersAsync(1);
        await two.WorkersAsync(2);

        (string Figure, string Sweep, string Placement)[] cases =
        [
            ("many runs", "seeds: 1..24, optimizers: [{method: cem}]", "auto"),
            ("one heavy run, spread", "optimizers: [{method: cem, hands: 1e9, hands-per-member: 1e6}]", "spread"),
        ];
        foreach (var (figure, sweep, placement) in cases)
        {
            var ratios = await Measure.RepeatAsync(4, async () =>
                await Measure.SweepAsync(one, sweep, placement) / await Measure.SweepAsync(two, sweep, placement)
            );
            Measure.Print($"two workers against one, {figure}", ratios.Skip(1), "F2", "times");
        }
    }

    /// <summary>The simulators wait instead of dealing, so that the coordinator is what limits the rates.</summary>
    public static async Task CeilingAsync()
    {
        const string Wide = "optimizers: [{method: cem, hands: 1e12, population: 1000, hands-per-member: 1}]";
        const string Many =
            "seeds: 1..1000, optimizers: [{method: cem, hands: 1e12, population: 2, hands-per-member: 1}]";
        await CeilingAsync("spread, a 10 ms unit per batch", Wide, "spread", unitMilliseconds: 10, "2s");
        await CeilingAsync("whole, 2 s segments", Many, "whole", unitMilliseconds: 500, "2s");
        await CeilingAsync("whole, 100 ms segments", Many, "whole", unitMilliseconds: 50, "100ms");
    }

    private static async Task CeilingAsync(
        string figure,
        string sweep,
        string placement,
        int unitMilliseconds,
        string segment
    )
    {
        using var lab = new Lab();
        lab.Brake();
        lab.Variables[Faults.BrakeTimeVariable] = $"{unitMilliseconds}";
        lab.Write("timing.conf", $"bjc.segment = {segment}");
        using var coordinator = new Coordinator(lab).Start();

        // Simulators that far outnumber the cores would take turns.
        lab.Variables[Faults.TurnsVariable] = $"{SimulatorsEach}";
        for (var i = 0; i < Workers; i++)
            lab.StartTestHost("worker", "--join", coordinator.Address, "--threads", $"{SimulatorsEach}");
        await coordinator.WorkersAsync(Workers);
        await coordinator.SubmitAsync($"{{name: ceiling, {sweep}}}", placement);

        // So many threads take long to start on a few cores, and the runtime then optimizes the busy code.
        await coordinator.ClusterAsync("the workers to warm up", view =>
            view.Members.Count(member => member.UnitsDone >= 20 * SimulatorsEach) == Workers
        );

        var (units, checkpoints, bytes, cores) = await Measure.RatesAsync(coordinator, TimeSpan.FromSeconds(20));
        Console.WriteLine(
            $"{Workers * SimulatorsEach:N0} waiting simulators, {figure}: {units:F0} units/s, {checkpoints:F0} checkpoints/s, {bytes / 1e6:F1} MB/s stored, "
                + $"coordinator at {cores:F2} cores and {coordinator.Process.PeakResidentBytes / 1e6:F0} MB"
        );
    }
}
