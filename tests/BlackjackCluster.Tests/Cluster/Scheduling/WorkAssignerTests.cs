using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;

namespace BlackjackCluster.Tests.Cluster.Scheduling;

/// <summary>Which workers get a command's checkpoint, whose loading can run any code.</summary>
public sealed class WorkAssignerTests
{
    private const string Full = "";

    private readonly SteppedCluster cluster = new();

    [Theory]
    [InlineData(Full, Full, true)]
    [InlineData(Full, "aaaa", true)]
    [InlineData("aaaa", "aaaa", true)]
    [InlineData("aaaa", "bbbb", false)]
    [InlineData("aaaa", Full, false)]
    public void A_run_resumes_under_the_key_that_wrote_it_or_from_the_full_key(string writer, string next, bool resumes)
    {
        CheckpointUnder(writer);
        Assert.Equal(writer, cluster.Stored.Single().Checkpoint.Record.WriterKey);

        cluster.Pending.Clear();
        cluster.Scheduler.Reissue(cluster.Book.Lose("writer", left: true), cluster.Now);
        cluster.Join("next", 1, [Abilities.AnyCommand], next);

        var work = (SegmentWork)cluster.Work.Single().Message;
        Assert.Equal((resumes, 0), (work.From is not null, work.HeldAt));
    }

    [Fact]
    public void A_run_does_not_start_again_while_a_worker_with_its_key_is_there()
    {
        CheckpointUnder("aaaa");
        cluster.Join("larger", 8, [Abilities.AnyCommand]);
        var declined = cluster.Work.Single();
        cluster.Pending.Clear();
        cluster.Answer("writer", new WorkDeclined { Lease = SteppedCluster.LeaseOf(declined) });

        Assert.True(cluster.Work.Single() is { Worker: "writer", Message: SegmentWork { From: not null } });
    }

    private void CheckpointUnder(string key)
    {
        cluster.Add("optimizers: [{method: mine, command: [x], hands: 5000}]", Placement.Whole);
        cluster.Join("writer", 1, [Abilities.AnyCommand], key);
        var record = FailedWorkTests.RecordAt(0, 1000);
        record.WriterKey = "the worker's own claim";
        cluster.Finish(cluster.Work.Single(), record);
    }
}
