using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Tests.Cluster;

/// <summary>A worker that has trained one config leaves, and comes back under a new id without a module.</summary>
public sealed class WorkerLacksTests
{
    private const string TwoConfigs = "optimizers: [{method: mine, command: [x], hands: 100, params: {p: [1, 2]}}]";

    private readonly SteppedCluster cluster = new();
    private readonly ActiveSweep sweep;

    public WorkerLacksTests()
    {
        sweep = cluster.Add(TwoConfigs, Placement.Whole);
        cluster.Join("before", 1, [Abilities.AnyCommand]);
        var first = cluster.Work.Single();
        cluster.Pending.Clear();
        var record = new RunRecord { Curve = { new ScorePoint { Generations = 100 } } };
        cluster.Answer(
            "before",
            new SegmentDone
            {
                Lease = SteppedCluster.LeaseOf(first),
                Checkpoint = new Checkpoint { Record = record },
            }
        );
        cluster.RunAll(order => order is StoreRow);
        cluster.Pending.Clear();
        cluster.Scheduler.Reissue(cluster.Book.Lose("before", left: true), cluster.Now);
        cluster.Join("after", 1, [Abilities.AnyCommand]);
    }

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 0)]
    public void An_absent_worker_is_waited_for_only_if_it_has_run_what_the_others_lack(bool ofConfig, int failed)
    {
        var kind = ofConfig ? FailureKind.WorkerLacksConfig : FailureKind.WorkerLacksCommand;
        cluster.Throw(cluster.Work.Single(), new WorkFailed { Kind = kind, Cause = "no module" });
        cluster.RunAll(order => order is StoreRow);

        Assert.Equal(failed, sweep.Ledger.RunsFailed);
        Assert.Equal(ofConfig, sweep.Ledger.IsFinished);
    }
}
