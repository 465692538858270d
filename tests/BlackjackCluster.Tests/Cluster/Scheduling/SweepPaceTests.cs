using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Tests.Cluster.Scheduling;

/// <summary>The speed, time left and counts that a sweep's status shows.</summary>
public sealed class SweepPaceTests
{
    private const string QuickAndSlow =
        "optimizers: [{method: quick, command: [x], hands: 1000000}, {method: slow, command: [y], hands: 10000}]";

    private readonly SteppedCluster cluster = new();
    private ActiveSweep sweep = null!;

    private SweepStatus Status => SweepStatus.Of(sweep.Progress(cluster.Now), "");

    [Fact]
    public void There_is_no_estimate_until_each_method_has_a_pace_of_its_own()
    {
        Start(QuickAndSlow, simulators: 1);
        Play(seconds: 2, upTo: 1_000_000);
        Wait(seconds: 20);
        Assert.Null(Status.SecondsLeft);
        Assert.DoesNotContain("left", Status.ToLine(), StringComparison.Ordinal);
        Assert.DoesNotContain("0 hands a second", Status.ToText(), StringComparison.Ordinal);

        Play(seconds: 20, upTo: 1000);

        Assert.Equal(9000 / 25.0, Status.SecondsLeft!.Value, precision: 6);
    }

    [Fact]
    public void A_run_keeps_its_speed_between_rare_checkpoints_and_loses_it_with_its_worker()
    {
        Start("optimizers: [{method: slow, command: [y], hands: 10000}]", simulators: 1);
        Play(seconds: 40, upTo: 1000);
        Wait(seconds: 30);
        Assert.Equal(25, Status.HandsPerSecond, precision: 6);

        cluster.Scheduler.Reissue(cluster.Book.Lose("worker", left: true), cluster.Now);
        cluster.Wait(TimeSpan.FromSeconds(1));
        sweep.Pace.Sample(cluster.Now);
        cluster.Wait(TimeSpan.FromSeconds(10));
        sweep.Pace.Sample(cluster.Now);
        Assert.Equal((0, null), (Status.HandsPerSecond, Status.SecondsLeft));
    }

    [Fact]
    public void Simulators_that_a_quick_method_frees_do_not_shorten_a_slow_run()
    {
        Start(QuickAndSlow, simulators: 2);
        Play(seconds: 10, upTo: 1_000_000);
        Play(seconds: 0, upTo: 1000);

        Assert.Equal(90, Status.SecondsLeft!.Value, precision: 6);
    }

    [Fact]
    public void Failed_runs_count_as_over_and_runs_with_a_checkpoint_as_stored()
    {
        Start("seeds: 1..24\noptimizers: [{method: mine, command: [x], hands: 1000}]", simulators: 1);
        Assert.Equal("0%", Status.Percent());
        for (var run = 0; run < 20; run++)
            cluster.Throw(cluster.Work.Single(), new WorkFailed { Kind = FailureKind.Learner, Cause = "boom" });
        cluster.RunAll(order => order is StoreRow);
        Assert.Contains("83%, 20 of 24 runs, 20 failed", Status.ToLine(), StringComparison.Ordinal);

        Play(seconds: 2, upTo: 500);

        Assert.Equal((1, 20), (Status.RunsStored, Status.RunsDone));
        Assert.Equal(3500 / 250.0, Status.SecondsLeft!.Value, precision: 6);
    }

    private void Start(string yaml, int simulators)
    {
        sweep = cluster.Add(yaml, Placement.Whole);
        sweep.Pace.Sample(cluster.Now);
        cluster.Join("worker", simulators, [Abilities.AnyCommand]);
    }

    private void Wait(int seconds)
    {
        for (var second = 0; second < seconds; second++)
        {
            cluster.Wait(TimeSpan.FromSeconds(1), "worker");
            sweep.Pace.Sample(cluster.Now);
        }
    }

    /// <summary>The oldest work comes back after this much more time.</summary>
    private void Play(int seconds, long upTo)
    {
        Wait(seconds);
        cluster.Finish(cluster.Work.First(), FailedWorkTests.RecordAt(0, upTo));
    }
}
