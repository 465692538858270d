using BlackjackCluster.Sweeps.Planning;

namespace BlackjackCluster.Cluster.Scheduling;

/// <summary>What a sweep has done and has left at one moment. Counting it visits every run.</summary>
/// <param name="RunsStored">The runs that have a checkpoint or a result.</param>
/// <param name="HandsFailed">The budgets of the failed runs, which will not be played.</param>
/// <param name="Methods">What is left of each method, by its name.</param>
internal sealed record WorkCount(int RunsStored, long HandsFailed, IReadOnlyDictionary<string, WorkLeft> Methods)
{
    public static WorkCount Of(SweepLedger ledger)
    {
        var methods = ledger.PlannedHandsByMethod.ToDictionary(plan => plan.Key, plan => new WorkLeft(plan.Value, 0));
        var runsStored = 0;
        long handsFailed = 0;
        for (var run = 0; run < ledger.Sweep.RunsOfAllStages; run++)
        {
            var config = ledger.Sweep.ConfigOf(run);
            var row = ledger.Runs.Current(run);
            var hands = (row?.Progress ?? 0) * config.HandsPerGeneration;
            runsStored += row is { Failed: false } ? 1 : 0;
            handsFailed += row is { Failed: true } ? hands : 0;

            var left = methods[config.Method.Name];
            var toTarget = (ledger.Runs.Target(run) * config.HandsPerGeneration) - hands;
            var inOnePiece = config.Command is null ? 0 : toTarget;
            methods[config.Method.Name] = new WorkLeft(left.Hands - hands, Math.Max(left.LongestRun, inOnePiece));
        }

        return new WorkCount(runsStored, handsFailed, methods);
    }
}

/// <summary>What one method has yet to play.</summary>
/// <param name="Hands">In all of its runs.</param>
/// <param name="LongestRun">The most that one run of a command has left, which only one simulator can work on.</param>
internal readonly record struct WorkLeft(long Hands, long LongestRun);
