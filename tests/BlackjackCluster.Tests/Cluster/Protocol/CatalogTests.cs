using BlackjackCluster.Cluster.Protocol;
using Google.Protobuf;

namespace BlackjackCluster.Tests.Cluster.Protocol;

public sealed class CatalogTests
{
    [Fact]
    public void The_catalog_is_a_fold_over_its_events()
    {
        IMessage[] events =
        [
            new TermStarted { Term = 4 },
            new SweepSubmitted { Name = "done" },
            new SweepSubmitted { Name = "gone" },
            new SweepSubmitted { Name = "again" },
            new SweepFinished { Progress = new SweepProgress { Name = "done" } },
            new SweepFinished { Progress = new SweepProgress { Name = "again" } },
            new SweepStateChanged { Name = "again", State = SweepState.Paused },
            new SweepDeleted { Name = "gone" },
        ];
        var folded = events.Aggregate(Catalog.Empty, (before, change) => before.Apply(change));

        Assert.Equal(4, folded.Term);
        Assert.Equal(
            [("again", SweepState.Paused, false), ("done", SweepState.Finished, true)],
            folded.Sweeps.Values.Select(entry => (entry.Name, entry.State, entry.Totals is not null))
        );
        Assert.Throws<InvalidDataException>(() => folded.Apply(new Heartbeat()));
    }
}
