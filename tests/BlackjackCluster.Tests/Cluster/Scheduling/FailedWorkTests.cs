using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Tests.Cluster.Scheduling;

/// <summary>What becomes of a run whose machine fails, and what is kept of one whose learner does.</summary>
public sealed class FailedWorkTests
{
    private const string OneRun = "optimizers: [{method: mine, command: [x], hands: 5000}]";

    private SteppedCluster cluster = new();

    private static WorkFailed DiskFull => WorkFailed.Of(0, new MachineFaultException("No space left on device"));

    [Fact]
    public void A_full_disk_fails_no_run_however_long_it_takes_for_a_sound_worker_to_join()
    {
        var sweep = cluster.Add(SchedulerTests.Light("one", "1..4"), Placement.Whole);
        cluster.Join("full", 1);
        for (var tries = 0; tries < 2 * RetryRule.MostTries; tries++)
        {
            cluster.Throw(cluster.Work.Single(), DiskFull);
            Assert.Empty(cluster.Work);
            cluster.Wait(TimeSpan.FromSeconds(8), "full");
        }

        cluster.Throw(cluster.Work.Single(), DiskFull);
        var named = Assert.Single(cluster.Pending.OfType<ReportSetAside>());
        Assert.Equal(("full", "No space left on device"), (named.Worker, named.Cause));

        cluster.Join("sound", 1);
        cluster.RunAll();
        Assert.Equal((4, 0, null), (sweep.Ledger.Runs.Done, sweep.Ledger.Runs.Failed, sweep.Failure));
    }

    [Fact]
    public void Where_no_worker_can_join_a_full_disk_fails_the_sweep_and_no_run()
    {
        cluster = new SteppedCluster(takesWorkers: false);
        var sweep = cluster.Add(OneRun, Placement.Whole);
        cluster.Join("full", 1, [Abilities.AnyCommand]);
        for (var tries = 0; tries < RetryRule.LeastTries; tries++)
        {
            Assert.Null(sweep.Failure);
            cluster.Throw(cluster.Work.Single(), DiskFull);
            cluster.Wait(TimeSpan.FromSeconds(8), "full");
        }

        Assert.Contains("No space left on device", sweep.Failure, StringComparison.Ordinal);
        Assert.Empty(cluster.Pending.OfType<StoreRow>());
    }

    [Fact]
    public void A_write_of_our_own_to_a_full_disk_is_a_fault_of_the_machine()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "This system has no /dev/full.");
        var full = Assert.Throws<IOException>(() => File.WriteAllBytes("/dev/full", [1]));
        Assert.True(WorkFailed.Of(0, full).IsMachineFault);
        Assert.False(WorkFailed.Of(0, new FileNotFoundException()).IsMachineFault);
    }

    [Theory]
    [InlineData(true, new long[] { 0, 1000, 2000 })]
    [InlineData(false, new long[] { 0, 1000 })]
    public void A_failed_learner_keeps_its_curve_without_the_point_where_a_segment_ended(bool sent, long[] expected)
    {
        cluster.Add(OneRun, Placement.Whole);
        cluster.Join("worker", 1, [Abilities.AnyCommand]);
        var checkpoint = RecordAt(0, 1000, 1050);
        checkpoint.Curve[^1].IsOffGrid = true;
        checkpoint.Attachment = checkpoint.OutputFiles = new Attachment { Size = 1 };
        cluster.Finish(cluster.Work.Single(), checkpoint);

        var record = sent ? RecordAt(0, 1000, 2000) : null;
        cluster.Throw(
            cluster.Work.Single(),
            new WorkFailed
            {
                Kind = FailureKind.Learner,
                Cause = "boom",
                Record = record,
            }
        );
        cluster.RunAll(order => order is StoreRow);

        var kept = cluster.Stored.Single(stored => stored.Row.Failed).Checkpoint.Record;
        Assert.Equal(expected, kept.Curve.Select(point => point.Progress));
        Assert.Equal(("boom", null, null), (kept.Failure, kept.Attachment, kept.OutputFiles));
    }

    [Fact]
    public void A_run_with_another_version_of_an_outside_file_is_not_stored_and_fails_the_sweep()
    {
        var sweep = cluster.Add($"seeds: 1..2\n{OneRun}", Placement.Whole);
        cluster.Join("worker", 1, [Abilities.AnyCommand]);
        foreach (var digest in (string[])["before", "after"])
        {
            var record = RecordAt(0, 5000);
            record.OutsideFiles.Add(new OutsideFile { Name = "/lab/model.py", Digest = digest });
            cluster.Finish(cluster.Work.Single(), record);
        }

        Assert.Equal(1, cluster.Stored.Single().Row.Seed);
        Assert.StartsWith("'/lab/model.py' is not the same", sweep.Failure, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_replay_that_is_cut_off_ten_times_fails_and_names_the_line_to_add(bool lastIsAKill)
    {
        StoreAPoint(byReplay: true);
        for (var cutOffs = 1; cutOffs < RetryRule.MostCutOffs; cutOffs++)
            CutOff(byKill: cutOffs % 2 == 0);
        Assert.DoesNotContain(cluster.Stored, stored => stored.Row.Failed);

        CutOff(lastIsAKill);

        var failed = cluster.Stored.Single(stored => stored.Row.Failed).Checkpoint.Record;
        Assert.Contains("run.resume(state)", failed.Failure, StringComparison.Ordinal);
        Assert.Equal([0, 1000], failed.Curve.Select(point => point.Progress));
        Assert.Empty(cluster.Work);
    }

    [Fact]
    public void Passing_the_stored_point_starts_the_count_of_cut_offs_afresh()
    {
        StoreAPoint(byReplay: true);
        foreach (var hands in (long[])[2000, 5000])
        {
            for (var cutOffs = 1; cutOffs < RetryRule.MostCutOffs; cutOffs++)
                CutOff(byKill: false);
            var record = RecordAt(0, hands);
            record.ResumesByReplay = true;
            cluster.Finish(cluster.Work.Single(), record);
        }

        Assert.Equal(RowKind.Result, cluster.Stored[^1].Row.Kind);
    }

    [Fact]
    public void Neither_a_pause_nor_a_worker_that_leaves_cleanly_cuts_a_replay_off()
    {
        StoreAPoint(byReplay: true);
        for (var tries = 0; tries < 2 * RetryRule.MostCutOffs; tries++)
        {
            // A replay that is asked to wrap up hands its work back.
            cluster.Answer("worker", new WorkDeclined { Lease = TakeWork() });

            // A worker's last generation may outlast the wait for it.
            cluster.Answer("worker", new Offer { Simulators = 0, Leases = { TakeWork() } });
            ReplaceWorker();
        }

        Assert.Single(cluster.Stored);
        Assert.Single(cluster.Work);
    }

    [Fact]
    public void A_run_that_resumes_from_checkpoints_may_lose_any_number_of_workers()
    {
        StoreAPoint(byReplay: false);
        for (var cutOffs = 0; cutOffs < 2 * RetryRule.MostCutOffs; cutOffs++)
            CutOff(byKill: false);

        Assert.Single(cluster.Stored);
        Assert.Single(cluster.Work);
    }

    internal static RunRecord RecordAt(params long[] hands) =>
        new() { Curve = { hands.Select(count => new ScorePoint { Progress = count }) } };

    private void StoreAPoint(bool byReplay)
    {
        cluster.Add(OneRun, Placement.Whole);
        cluster.Join("worker", 1, [Abilities.AnyCommand]);
        var record = RecordAt(0, 1000);
        record.ResumesByReplay = byReplay;
        cluster.Finish(cluster.Work.Single(), record);
    }

    private void CutOff(bool byKill)
    {
        if (byKill)
        {
            cluster.Throw(cluster.Work.Single(), new WorkFailed { Kind = FailureKind.Killed, Cause = "Killed." });
        }
        else
        {
            TakeWork();
            ReplaceWorker();
        }

        cluster.RunAll(order => order is StoreRow);
    }

    private long TakeWork()
    {
        var work = cluster.Work.Single();
        cluster.Pending.Remove(work);
        return SteppedCluster.LeaseOf(work);
    }

    private void ReplaceWorker()
    {
        cluster.Scheduler.Reissue(cluster.Book.Lose("worker", left: true), cluster.Now);
        cluster.Join("worker", 1, [Abilities.AnyCommand]);
    }
}
