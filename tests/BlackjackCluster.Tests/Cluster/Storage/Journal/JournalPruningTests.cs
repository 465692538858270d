using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Cluster.Storage.Journal;
using BlackjackCluster.Tests.Sweeps;
using CsCheck;
using Google.Protobuf;

namespace BlackjackCluster.Tests.Cluster.Storage.Journal;

public sealed class JournalPruningTests
{
    [Fact]
    public void A_pruned_journal_replays_to_the_same_catalog() =>
        Gen.Select(Gen.Int[0, 4], Gen.String[Gen.Char["abc"], 1, 1])
            .List[1, 40]
            .Seeded()
            .Sample(
                steps =>
                {
                    var events = History(steps);
                    var kept = events.Except(JournalPruning.Obsolete(events)).ToList();
                    var whole = Replay(events);
                    Assert.Equal(whole.Term, Replay(kept).Term);
                    Assert.Equal(whole.Sweeps, Replay(kept).Sweeps);
                    Assert.Equal(whole.Deleting.Order(), Replay(kept).Deleting.Order());
                    Assert.Same(events[^1], kept[^1]);
                    Assert.Equal(whole.Sweeps.Count, kept.Count(stored => stored.Change is SweepSubmitted));
                },
                threads: 1
            );

    [Fact]
    public void Deleting_a_sweep_frees_its_file_and_an_earlier_leader_cannot_take_a_pruned_number()
    {
        using var folder = new ScratchFolder();
        using var store = Store.Open(folder["store.db"], StoreAccess.Create);
        var writer = new RunWriter(store.Database, store.Lease.Claim("here:1", TimeSpan.Zero)!.Value);
        Append(1, new SweepSubmitted { Name = "kept" });
        Append(2, new SweepSubmitted { Name = "big", Text = new string('x', 1_000_000) });
        Append(3, new SweepDeleted { Name = "big", RowsRemain = true });

        while (writer.DeleteSome("big")) { }

        Assert.Equal(
            [1, 3],
            store.Database.Read(connection => JournalTable.Read(connection)).Select(stored => stored.Number)
        );
        Assert.InRange(folder.GetFiles().Sum(file => file.Length), 0, 150_000);
        Assert.True(StoreErrors.IsDuplicateKey(Record.Exception(() => Append(2, new SweepDeleted { Name = "kept" }))!));
        Assert.Equal(["kept"], store.ReadCatalog().Names);

        void Append(int number, IMessage change)
        {
            using var connection = store.Database.Open();
            const string Insert = "INSERT INTO bjc_events VALUES (@p0, @p1, @p2, 'coordinator', 2603, 0, FALSE)";
            connection.Execute(Insert, number, change.Descriptor.Name, change.ToByteArray());
        }
    }

    private static Catalog Replay(IEnumerable<StoredEvent> events) =>
        events.Aggregate(Catalog.Empty, (catalog, stored) => catalog.Apply(stored.Change));

    private static List<StoredEvent> History(List<(int Kind, string Name)> steps)
    {
        List<StoredEvent> events = [];
        foreach (var (kind, name) in steps)
        {
            var number = events.Count + 1;
            var isKnown = Replay(events).Find(name) is not null;
            IMessage change = kind switch
            {
                0 => new TermStarted { Term = number },
                _ when Replay(events).Deleting.Contains(name) => new SweepDeleted { Name = name },
                1 when isKnown => new SweepStateChanged { Name = name, State = (SweepState)(number % 3) },
                2 when isKnown => new SweepFinished
                {
                    Progress = new SweepProgress { Name = name, RunsDone = number },
                },
                3 when isKnown => new SweepDeleted { Name = name, RowsRemain = number % 2 == 0 },
                _ => new SweepSubmitted { Name = name, Text = $"{number}" },
            };
            events.Add(new StoredEvent(number, change));
        }

        return events;
    }
}
