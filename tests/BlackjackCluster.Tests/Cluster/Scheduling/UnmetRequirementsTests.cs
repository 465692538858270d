using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Tests.Cluster.Scheduling;

/// <summary>A worker that has trained one run leaves, and comes back under a new id without a module.</summary>
public sealed class UnmetRequirementsTests
{
    private const string TwoConfigs = "optimizers: [{method: mine, command: [x], hands: 100, params: {p: [1, 2]}}]";

    private readonly SteppedCluster cluster = new();

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 0)]
    public void An_absent_worker_is_waited_for_only_if_it_has_run_what_the_others_lack(bool ofConfig, int failed)
    {
        var sweep = TrainOneRunAndComeBack(TwoConfigs);
        FailFor(ofConfig ? FailureKind.WorkerLacksConfig : FailureKind.WorkerLacksCommand);

        Assert.Equal(failed, sweep.Ledger.Runs.Failed);
        Assert.Equal(ofConfig, sweep.Ledger.IsFinished);
    }

    [Fact]
    public void Runs_that_wait_for_an_absent_worker_hold_up_no_others_and_stay_out_of_memory()
    {
        var sweep = TrainOneRunAndComeBack($"seeds: 1..10\n{TwoConfigs}");
        var proven = cluster.Stored.Single().Row.Config;
        while (cluster.Work.SingleOrDefault() is { Message: SegmentWork work })
        {
            if (work.Run.Equals(RunSpec.Of(sweep.Ledger.Sweep.Configs[0], work.Run.Seed)))
                FailFor(FailureKind.WorkerLacksConfig);
            else
                Finish();
        }

        Assert.Equal(10, cluster.Stored.Count(stored => stored.Row.Config != proven));
        Assert.Equal(0, sweep.Ledger.Runs.Failed);
        Assert.Equal(1, sweep.InFlight);

        cluster.Join("fixed", 1, [Abilities.AnyCommand]);
        while (cluster.Work.Any())
            Finish();
        Assert.Equal(20, sweep.Ledger.Runs.Done);
    }

    private ActiveSweep TrainOneRunAndComeBack(string yaml)
    {
        var sweep = cluster.Add(yaml, Placement.Whole);
        cluster.Join("before", 1, [Abilities.AnyCommand]);
        Finish();
        cluster.Pending.Clear();
        cluster.Scheduler.Reissue(cluster.Book.Lose("before", left: true), cluster.Now);
        cluster.Join("after", 1, [Abilities.AnyCommand]);
        return sweep;
    }

    private void Finish()
    {
        var work = cluster.Work.Single();
        cluster.Pending.Remove(work);
        var record = new RunRecord
        {
            GradeNames = { "ev" },
            Curve =
            {
                new ScorePoint { Progress = 100, Grade = { -0.5 } },
            },
        };
        var done = new SegmentDone
        {
            Lease = SteppedCluster.LeaseOf(work),
            Checkpoint = new Checkpoint { Record = record },
        };
        cluster.Answer(work.Worker, done);
        cluster.RunAll(order => order is StoreRow);
    }

    private void FailFor(FailureKind kind)
    {
        cluster.Throw(cluster.Work.Single(), new WorkFailed { Kind = kind, Cause = "no module" });
        cluster.RunAll(order => order is StoreRow);
    }
}
