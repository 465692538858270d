using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Sweeps.Planning;

namespace BlackjackCluster.Tests.Cluster.Scheduling;

/// <summary>What the scheduler makes of work that throws, and of answers that it cannot use.</summary>
public sealed class RetryRuleTests
{
    private readonly SteppedCluster cluster = new();

    [Theory]
    [InlineData(false, 1, RetryRule.LeastTries)]
    [InlineData(true, 1, RetryRule.LeastTries)]
    [InlineData(false, 5, 5)]
    [InlineData(true, 5, 5)]
    public void Work_that_always_throws_fails_its_own_run_once_all_have_tried(bool spread, int workers, int expected)
    {
        var sweep = cluster.Add(SchedulerTests.Light("one", "1..2"), spread ? Placement.Spread : Placement.Whole);
        string[] names = [.. Enumerable.Range(1, workers).Select(number => $"worker-{number}")];
        foreach (var name in names)
            cluster.Join(name, 1);

        var tries = RunToEnd(sweep, names, send => SeedOf(send) == 1);

        Assert.Equal(expected, tries);
        Assert.Equal(
            [RunStatus.Failed, RunStatus.Finished],
            [sweep.Ledger.Runs.StatusOf(0), sweep.Ledger.Runs.StatusOf(1)]
        );
        Assert.EndsWith("boom", FailureOf(cluster), StringComparison.Ordinal);
        Assert.All(cluster.Book.Workers, worker => Assert.Null(worker.SetAsideFor));
    }

    [Theory]
    [InlineData(false, "1..8")]
    [InlineData(true, "1")]
    public void A_worker_that_throws_on_everything_fails_no_run_and_is_set_aside(bool spread, string seeds)
    {
        var sweep = cluster.Add(
            $"{{seeds: {seeds}, optimizers: [{{method: cem, hands: 4000, population: 200, hands-per-member: 10}}]}}",
            spread ? Placement.Spread : Placement.Whole
        );
        cluster.Join("broken", 4);
        cluster.Join("sound", 1);

        Assert.NotEqual(0, RunToEnd(sweep, ["broken", "sound"], send => send.Worker == "broken"));

        Assert.Equal(0, sweep.Ledger.Runs.Failed);
        Assert.Equal(["boom", null], cluster.Book.Workers.Select(worker => worker.SetAsideFor));
    }

    [Fact]
    public void A_run_that_waits_for_an_able_worker_holds_up_no_other()
    {
        var sweep = cluster.Add(
            "{seeds: 1..5, optimizers: [{method: reinforce, hands: 64}, {method: spsa, hands: 600}]}",
            Placement.Whole
        );
        cluster.Join("partial", 1, ["spsa"]);
        cluster.RunAll();
        Assert.Equal(5, sweep.Ledger.Runs.Done);

        cluster.Join("whole", 1);
        cluster.RunAll();
        Assert.Equal((10, 0), (sweep.Ledger.Runs.Done, sweep.Ledger.Runs.Failed));
    }

    [Fact]
    public void A_worker_cannot_answer_or_renew_the_lease_of_another()
    {
        var sweep = cluster.Add(SchedulerTests.Light("one", "1"), Placement.Whole);
        cluster.Join("holder", 1);
        cluster.Join("other", 1);
        var work = cluster.Work.Single();

        cluster.Answer("other", cluster.Compute(work));
        Assert.Equal([work], cluster.Pending);

        cluster.Wait(SteppedCluster.LeaseTime, "other");
        cluster.Answer("other", new Offer { Leases = { SteppedCluster.LeaseOf(work) } });
        cluster.Wait(TimeSpan.FromSeconds(1));
        Assert.Equal((0, 1L), (sweep.Leases, cluster.Scheduler.Reissued));
    }

    [Fact]
    public void An_answer_that_does_not_fit_its_work_counts_as_a_failed_try()
    {
        var sweep = cluster.Add(SchedulerTests.Light("one", "1"), Placement.Whole);
        cluster.Join("odd", 1);
        for (var tries = 0; tries < RetryRule.LeastTries; tries++)
        {
            var lease = SteppedCluster.LeaseOf(cluster.Work.Last());
            cluster.Answer("odd", tries == 0 ? new UnitsDone { Lease = lease } : new SegmentDone { Lease = lease });
        }

        cluster.RunAll(order => order is StoreRow);
        Assert.Equal(1, sweep.Ledger.Runs.Failed);
        Assert.Contains("does not fit", FailureOf(cluster), StringComparison.Ordinal);
    }

    private static string FailureOf(SteppedCluster cluster) =>
        cluster.Stored.Single(stored => stored.Row.Failed).Checkpoint.Record.Failure;

    private static long SeedOf(SendToWorker send) =>
        send.Message is UnitsWork units ? units.Run.Seed : ((SegmentWork)send.Message).Run.Seed;

    /// <summary>Throwing takes no time, and other work two seconds. Returns how often work threw.</summary>
    private int RunToEnd(ActiveSweep sweep, string[] workers, Func<SendToWorker, bool> throws)
    {
        var thrown = 0;
        for (var step = 0; !sweep.Ledger.IsFinished; step++)
        {
            Assert.True(step < 5000, "The sweep is stuck.");
            for (; cluster.Work.FirstOrDefault(throws) is { } send; thrown++)
                cluster.Throw(send);
            if (cluster.Pending.FirstOrDefault() is { } next)
                cluster.CarryOut(next);
            cluster.Wait(TimeSpan.FromSeconds(cluster.Work.Any(throws) ? 0 : 2), workers);
        }

        return thrown;
    }
}
