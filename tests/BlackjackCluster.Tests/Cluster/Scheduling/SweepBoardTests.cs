using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Sweeps.Planning;
using Google.Protobuf;

namespace BlackjackCluster.Tests.Cluster.Scheduling;

/// <summary>The catalog and the board, driven without actors or a clock.</summary>
public sealed class SweepBoardTests
{
    private readonly SteppedCluster cluster = new();
    private readonly List<CatalogEntry> reads = [];
    private readonly List<SweepProgress> completed = [];
    private readonly List<SweepProgress> failed = [];
    private readonly SweepBoard board;
    private Catalog catalog = Catalog.Empty;

    public SweepBoardTests()
    {
        board = new SweepBoard(
            cluster.Scheduler,
            (entry, _) => reads.Add(entry),
            (_, totals) => completed.Add(totals),
            failed.Add
        );
        cluster.Join("worker", 1);
    }

    private SweepProgress Progress => board.Progress(cluster.Now).Single();

    [Fact]
    public void A_sweep_is_read_and_run_and_reported_finished_once()
    {
        Submit("1..2");
        Assert.True(board.IsSettling("one", cluster.Now));
        AnswerRead(reads.Single());
        Assert.False(board.IsSettling("one", cluster.Now));

        cluster.RunAll();
        board.Review(cluster.Now);
        board.Review(cluster.Now);

        Assert.Equal(2, completed.Single().RunsDone);
        Assert.Equal(SweepState.Finished, Progress.State);
        Assert.Empty(board.Active);
    }

    [Fact]
    public void A_failed_sweep_stops_its_work_and_is_read_again_when_it_is_submitted_again()
    {
        Submit("1..2");
        AnswerRead(reads.Single());
        board.Active.Single().Fail("unsound");
        board.Review(cluster.Now);
        board.Review(cluster.Now);

        Assert.Equal((SweepState.Failed, "unsound"), (Progress.State, Progress.Failure));
        Assert.Equal((1, 0), (failed.Count, completed.Count));
        Assert.Empty(cluster.Book.Leases);

        Submit("1..2");
        Assert.Equal((2, SweepState.Running, ""), (reads.Count, Progress.State, Progress.Failure));
    }

    [Fact]
    public void An_edited_sweep_stores_its_work_before_it_is_read_again()
    {
        Submit("1");
        AnswerRead(reads.Single());
        Submit("1..3");
        Assert.Single(reads);
        Assert.Equal(SweepState.Running, Progress.State);

        cluster.RunAll();
        board.Review(cluster.Now);
        AnswerRead(reads[1]);

        Assert.Equal((3, 128L), (Progress.RunsTotal, Progress.HandsDone));
    }

    [Fact]
    public void An_edit_gives_up_on_a_generation_that_takes_too_long()
    {
        Submit("1");
        AnswerRead(reads.Single());
        Submit("1..3");
        cluster.Wait(SweepBoard.WrapUpTime, "worker");
        board.Review(cluster.Now);

        Assert.Equal(2, reads.Count);
        Assert.Empty(cluster.Book.Leases);
    }

    [Fact]
    public void The_ledger_of_an_earlier_file_is_ignored()
    {
        Submit("1");
        Submit("1..3");
        cluster.Wait(SweepBoard.WrapUpTime, "worker");
        AnswerRead(reads[0]);
        Assert.Empty(board.Active);
        AnswerRead(reads[1]);
        Assert.Equal(3, Progress.RunsTotal);
    }

    [Fact]
    public void A_pause_keeps_the_sweep_loaded_and_settles_once_its_work_is_stored()
    {
        Submit("1");
        AnswerRead(reads.Single());
        Apply(new SweepStateChanged { Name = "one", State = SweepState.Paused });
        Assert.True(board.IsSettling("one", cluster.Now));

        cluster.RunAll();

        Assert.False(board.IsSettling("one", cluster.Now));
        Assert.Equal((SweepState.Paused, 128L, 1), (Progress.State, Progress.HandsDone, reads.Count));
    }

    [Fact]
    public void A_sweep_that_cannot_be_read_shows_why()
    {
        Submit("1");
        board.Read(reads.Single(), null, "no such method", cluster.Now);
        Assert.Equal("no such method", Progress.Unreadable);
        Assert.False(board.IsSettling("one", cluster.Now));
    }

    [Fact]
    public void Submitting_again_gives_a_worker_that_lacked_something_another_chance()
    {
        Submit("1");
        AnswerRead(reads.Single());
        var worker = cluster.Book.Workers.Single();
        board.Active.Single().Unmet.Add(worker, "a command", "no module");

        Submit("1");

        Assert.Null(board.Active.Single().Unmet.CauseAt(worker));
    }

    private void Submit(string seeds) =>
        Apply(new SweepSubmitted { Name = "one", Text = SchedulerTests.Light("one", seeds) });

    private void Apply(IMessage change)
    {
        catalog = catalog.Apply(change);
        board.Change(catalog.Sweeps["one"], change is SweepSubmitted, cluster.Now);
        board.Review(cluster.Now);
    }

    private void AnswerRead(CatalogEntry entry)
    {
        var ledger = new SweepLedger(entry.Parse(), cluster.Stored.Select(stored => stored.Row));
        board.Read(entry, ledger, "", cluster.Now);
        cluster.Scheduler.Dispatch(cluster.Now);
    }
}
