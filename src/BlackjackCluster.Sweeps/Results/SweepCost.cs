using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Results;

/// <summary>What a sweep takes from scratch, scaled up from a few milliseconds of a few of its configs.</summary>
/// <param name="Hands">In all.</param>
/// <param name="ComputeSeconds">Of the built-in methods.</param>
/// <param name="StoreBytes">Without the checkpoints of commands.</param>
/// <param name="ResultsBytes">Of the results folder.</param>
/// <param name="Unmeasured">The methods that are commands. An estimate never runs one.</param>
internal sealed record SweepCost(
    long Hands,
    double ComputeSeconds,
    double StoreBytes,
    double ResultsBytes,
    IReadOnlyList<string> Unmeasured
)
{
    private const int ProbesPerMethod = 3;

    // The sizes of rows in the results folder, which hardly vary.
    private const int CurveRowBytes = 250;
    private const int RunRowBytes = 420;
    private const int SummaryRowBytes = 1500;

    public static SweepCost Estimate(Sweep sweep)
    {
        var seeds = sweep.Seeds.Count;
        var policies = Math.Min(sweep.RunCount, SweepResults.MostPolicies);
        double results = policies * sweep.Problem.PolicyFileBytes;
        var grid = sweep.Problem.Points;
        double seconds = 0;
        double store = 0;
        foreach (var alike in AlikeConfigs(sweep))
        {
            var middle = alike[alike.Length / 2];
            var probe = CostProbe.Of(middle.Config, middle.Progress);
            foreach (var (config, progress, rungs) in alike)
            {
                var hands = (double)progress * config.HandsPerGeneration;
                var decades = Math.Log10(Math.Max(1, hands / Math.Max(grid.First, config.HandsPerGeneration)));
                var points = 2 + Math.Min(progress, grid.PerDecade * decades);
                var stops = (points / 2) + rungs - 1;
                seconds += seeds * ((hands * probe.SecondsPerHand) + (stops * probe.SecondsToStartAndStop));
                store += seeds * rungs * (probe.StateBytes + (points * probe.PointBytes));
                results += SummaryRowBytes + (seeds * (RunRowBytes + (points * CurveRowBytes)));
            }
        }

        var commands = sweep.Configs.Where(config => config.Command is not null).Select(config => config.Method.Name);
        if (sweep.Confirming is not null && Estimate(sweep.Confirming) is var last)
            (seconds, store, results) = (
                seconds + last.ComputeSeconds,
                store + last.StoreBytes,
                results + last.ResultsBytes
            );
        return new SweepCost(RungRivals.PlannedHands(sweep), seconds, store, results, [.. commands.Distinct()]);
    }

    /// <summary>A hand's cost depends most on how many a generation has, so one probe stands for like sizes.</summary>
    private static IEnumerable<PlannedConfig[]> AlikeConfigs(Sweep sweep) =>
        RungRivals
            .PlannedStops(sweep)
            .Zip(sweep.Configs, (stop, config) => new PlannedConfig(config, stop.Progress, stop.Rungs))
            .GroupBy(plan => plan.Config.Method.Name)
            .SelectMany(method =>
                method
                    .OrderBy(plan => plan.Config.HandsPerGeneration)
                    .Chunk((method.Count() + ProbesPerMethod - 1) / ProbesPerMethod)
            );

    private readonly record struct PlannedConfig(Config Config, long Progress, int Rungs);
}
