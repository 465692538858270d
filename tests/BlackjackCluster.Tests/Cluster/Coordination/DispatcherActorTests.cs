using Akka.Actor;
using Akka.TestKit;
using Akka.TestKit.TestActors;
using BlackjackCluster.Cluster.Coordination;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Cluster.Simulators;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Cluster.Storage.Sqlite;
using BlackjackCluster.Cluster.Trust;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Tests.Cluster.Scheduling;
using BlackjackCluster.Tests.Sweeps;
using Microsoft.Extensions.Logging.Abstractions;

namespace BlackjackCluster.Tests.Cluster.Coordination;

/// <summary>
/// The real dispatcher and store actors on a real SQLite file. Probes play the coordinator and the workers.
/// </summary>
public sealed class DispatcherActorTests : Akka.TestKit.Xunit.TestKit
{
    private const string Settings = """
        akka.test.single-expect-default = 2m
        bjc.own-thread.type = PinnedDispatcher
        """;

    private readonly ScratchFolder folder = new();
    private readonly Store store;
    private readonly NodeContext node;
    private readonly TestProbe coordinator;
    private readonly IActorRef dispatcher;

    public DispatcherActorTests()
        : base(Settings)
    {
        store = Store.Open(folder["store.db"], StoreAccess.Create);
        var options = new NodeOptions(KeyFile.Unsaved(), NullLoggerFactory.Instance) { Store = store };
        var never = TimeSpan.FromHours(1);
        node = new NodeContext(
            options,
            new NodeTiming(never, TimeSpan.FromMilliseconds(20), never, never),
            new WantedSweeps()
        );
        var term = store.Lease.Claim("leader:1", never)!.Value;
        coordinator = CreateTestProbe();
        var props = Props.Create(() => new DispatcherActor(node, term, "leader:1", BlackHoleActor.Props));
        dispatcher = coordinator.ChildActorOf(props, Stop);
        dispatcher.Tell(new CatalogRecovered());
    }

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public void The_work_of_a_worker_whose_gateway_ends_goes_to_another_and_its_late_answer_is_ignored()
    {
        var leaver = Join("leaver");
        Submit("1");
        var lost = NextWork(leaver);
        var stayer = Join("stayer");

        Sys.Stop(leaver);
        var again = NextWork(stayer);
        Answer(leaver, lost);
        Answer(stayer, again);

        Assert.Equal(1, Totals().RunsDone);
        var overview = Overview();
        Assert.Equal((1, 1), (overview.LeasesReissued, overview.CheckpointsStored));
        Assert.Equal("stayer", overview.Nodes.Single().Address);
    }

    [Fact]
    public void A_sweep_without_workers_says_what_it_waits_for()
    {
        Submit("1");
        Assert.Equal("a worker", Overview().Sweeps.Single().Waiting);
    }

    [Fact]
    public void Only_the_runs_that_are_with_a_simulator_are_running()
    {
        var worker = Join("worker");
        Submit("1..3");
        Answer(worker, NextWork(worker));
        var held = NextWork(worker);

        dispatcher.Tell(new GetRunningRuns { Name = "one" }, TestActor);
        Assert.Equal(held.Run.Seed, ExpectMsg<RunningRuns>(cancellationToken: Stop).Runs.Single().Seed);
        dispatcher.Tell(new GetRunningRuns { Name = "another" }, TestActor);
        Assert.Empty(ExpectMsg<RunningRuns>(cancellationToken: Stop).Runs);
    }

    [Fact]
    public void A_search_says_when_its_window_leaves_simulators_idle()
    {
        const string Text =
            "{name: one, search: {sampler: tpe, window: 1}, "
            + "optimizers: [{method: reinforce, hands: 64, learning-rate: {uniform: [0, 1], samples: 11}}]}";
        var slow = Join("slow");
        var quick = Join("quick");
        dispatcher.Tell(new SweepChanged(new("one", Text, Placement.Whole, SweepState.Running, null), Submitted: true));
        var held = NextWork(slow);
        Assert.Equal("", Overview().Sweeps.Single().Waiting);

        for (var run = 1; run < 10; run++)
            Answer(quick, NextWork(quick));
        Assert.Contains("window leaves 1 simulator idle", Overview().Sweeps.Single().Waiting);

        slow.Send(dispatcher, Compute(held));
        Sys.Stop(slow);
        Answer(quick, NextWork(quick));
        Assert.Equal(11, Totals().RunsDone);
    }

    [Fact]
    public void A_row_that_the_store_will_never_take_fails_its_own_run()
    {
        Execute(
            "CREATE TRIGGER refuse BEFORE INSERT ON bjc_runs WHEN NEW.seed = 2 AND NEW.kind = 1 "
                + "BEGIN SELECT RAISE(ABORT, 'not this one'); END"
        );
        var worker = Join("worker");
        Submit("1..3");
        for (var run = 0; run < 3; run++)
            Answer(worker, NextWork(worker));

        var totals = Totals();
        Assert.Equal((3, 1), (totals.RunsDone, totals.RunsFailed));
        Assert.Matches("seed 2 has failed. The store cannot hold this run.*not this one", totals.Notices.Single());
    }

    [Fact]
    public void Another_programs_write_lock_is_named_and_the_work_is_stored_once_it_ends()
    {
        var worker = Join("worker");
        Submit("1");
        var work = NextWork(worker);
        using (var other = SqliteFile.Open(folder["store.db"], ""))
        {
            other.Execute("BEGIN IMMEDIATE");
            Answer(worker, work);

            // SQLite's library would wait 30 s before its first word.
            AwaitAssert(
                () => Assert.Contains("locked, probably by another program", Overview().StoreError),
                TimeSpan.FromSeconds(25),
                cancellationToken: Stop
            );
        }

        Assert.Equal(1, Totals().RunsDone);
    }

    [Fact]
    public void A_score_that_is_NaN_fails_its_run_as_diverged()
    {
        var worker = Join("worker");
        Submit("1");
        var done = Compute(NextWork(worker));
        done.Checkpoint.Record.Curve[^1].Grade[0] = double.NaN;
        worker.Send(dispatcher, done);

        Assert.Equal(1, Totals().RunsFailed);
        Assert.Equal(RowKind.Diverged, store.Runs("one").Rows().Single().Kind);
    }

    [Fact]
    public async Task An_error_of_the_store_that_cannot_pass_ends_the_node_with_its_cause()
    {
        var worker = Join("worker");
        Submit("1");
        var work = NextWork(worker);
        Execute("DROP TABLE bjc_runs");
        Answer(worker, work);

        var error = await Assert.ThrowsAsync<IOException>(() =>
            node.MustRejoin.WaitAsync(TimeSpan.FromMinutes(2), Stop)
        );
        Assert.Contains("no such table: bjc_runs", error.Message, StringComparison.Ordinal);
    }

    protected override void AfterAll()
    {
        Shutdown();
        store.Dispose();
        folder.Dispose();
    }

    private static SegmentWork NextWork(TestProbe worker) =>
        (SegmentWork)worker.FishForMessage(message => message is SegmentWork, cancellationToken: Stop);

    private static SegmentDone Compute(SegmentWork work) =>
        (SegmentDone)new JobRunner(new OptimizerRunner()).Answer(new Job(work.Lease, work, null, Stop));

    private void Answer(TestProbe worker, SegmentWork work) => worker.Send(dispatcher, Compute(work));

    private TestProbe Join(string id)
    {
        var worker = CreateTestProbe();
        worker.Send(
            dispatcher,
            new Offer
            {
                Id = id,
                Simulators = 1,
                Abilities = { Abilities.BuiltIn },
            }
        );
        worker.ExpectMsg<Heartbeat>(cancellationToken: Stop);
        return worker;
    }

    private void Submit(string seeds)
    {
        var entry = new CatalogEntry(
            "one",
            SchedulerTests.Light("one", seeds),
            Placement.Whole,
            SweepState.Running,
            null
        );
        dispatcher.Tell(new SweepChanged(entry, Submitted: true));
    }

    private SweepProgress Totals() => coordinator.ExpectMsg<SweepCompleted>(cancellationToken: Stop).Totals;

    private Overview Overview()
    {
        dispatcher.Tell(new GetOverview { Settled = "one" }, TestActor);
        return ExpectMsg<Overview>(cancellationToken: Stop);
    }

    private void Execute(string sql)
    {
        using var connection = store.Database.Open();
        connection.Execute(sql);
    }
}
