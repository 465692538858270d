using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Tests.Sweeps;

namespace BlackjackCluster.Tests.Cluster.Scheduling;

public sealed class SchedulerTests
{
    private const string Mixed = """
        name: mixed
        seeds: 1..2
        halving: {first: 400, keep: 0.5}
        optimizers:
          - {method: reinforce, hands: 1000, batch: 200, shards: 5, learning-rate: [0.01, 0.1]}
          - {method: spsa, hands: 1200, pairs: 3, hands-per-side: 50}
          - {method: cem, hands: 1200, population: 6, hands-per-member: 50}
        """;

    private static readonly string[] Nodes = ["a", "b", "c"];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Fact]
    public void Work_that_crossed_a_workers_goodbye_is_handed_on_and_not_counted_as_lost()
    {
        var cluster = new SteppedCluster();
        var sweep = cluster.Add(Mixed, Placement.Whole);
        cluster.Join("leaver", 3);
        var takenUp = SteppedCluster.LeaseOf(cluster.Work.First());
        cluster.Pending.Clear();

        cluster.Answer("leaver", new Offer { Simulators = 0, Leases = { takenUp } });
        cluster.Scheduler.Reissue(cluster.Book.Lose("leaver", left: true), cluster.Now);

        Assert.Equal(1, cluster.Scheduler.Reissued);
        Assert.Equal(3, sweep.Ready.Count);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Lost_late_repeated_and_reordered_answers_change_no_result(int seed)
    {
        var random = new Random(seed);
        var cluster = new SteppedCluster(seed % 2 == 0 ? TimeSpan.Zero : null);
        var sweep = cluster.Add(Mixed, seed % 3 == 0 ? Placement.Whole : Placement.Spread);
        foreach (var node in Nodes)
            cluster.Join(node, 1 + random.Next(2));

        List<Order> late = [];
        for (var step = 0; !sweep.Ledger.IsFinished; step++)
        {
            Assert.True(step < 20_000, "The sweep is stuck.");
            var work = cluster.Work.ToList();
            switch (random.Next(12))
            {
                case 0 when work.Count > 0:
                    late.Add(work[random.Next(work.Count)]);
                    cluster.Pending.Remove(late[^1]);
                    break;
                case 1 when late.Count > 0:
                    cluster.CarryOut(late[random.Next(late.Count)]);
                    break;
                case 2:
                    cluster.Wait(TimeSpan.FromSeconds(random.Next(12)), [.. Nodes.Where(_ => random.Next(4) > 0)]);
                    break;
                case 3 when random.Next(8) == 0:
                    cluster.Scheduler.WrapUp(sweep);
                    break;
                case < 8 when work.Count > 0:
                    late.Add(work[random.Next(work.Count)]);
                    cluster.CarryOut(late[^1]);
                    break;
                default:
                    cluster.RunAll(order => order is not SendToWorker { Message: not WrapUp });
                    break;
            }
        }

        var alone = new MemoryRuns();
        alone.Run(sweep.Ledger.Sweep);
        var results = cluster.Stored.Where(stored => stored.Row.Kind == RowKind.Result).ToList();
        Assert.Equal(
            alone.Rows(new Measure("ev")).OrderBy(row => $"{row}"),
            results.Select(stored => stored.Row).OrderBy(row => $"{row}")
        );
        Assert.All(results, stored =>
        {
            var expected = alone.Checkpoint(stored.Row.Config, stored.Row.Seed, stored.Row.Progress)!;
            Assert.Equal(expected.State, stored.Checkpoint.State);
            Assert.Equal(expected.Record.Curve, stored.Checkpoint.Record.Curve);
        });
    }

    [Fact]
    public void Work_of_a_silent_node_goes_to_another_once_its_lease_is_over()
    {
        var cluster = new SteppedCluster();
        cluster.Add(Light("one", "1"), Placement.Whole);
        cluster.Join("silent", 1);
        cluster.Join("alive", 1);

        cluster.Wait(SteppedCluster.LeaseTime, "alive");
        Assert.Equal(["silent"], cluster.Work.Select(send => send.Worker));
        cluster.Wait(TimeSpan.FromSeconds(1), "alive");
        Assert.Equal(["silent", "alive"], cluster.Work.Select(send => send.Worker));
    }

    [Fact]
    public void A_node_that_answers_keeps_its_work_however_long_that_takes()
    {
        var cluster = new SteppedCluster();
        cluster.Add(Light("one", "1"), Placement.Whole);
        cluster.Join("busy", 1);
        cluster.Join("idle", 1);
        for (var i = 0; i < 100; i++)
            cluster.Wait(SteppedCluster.LeaseTime / 2, "busy", "idle");
        Assert.Equal(["busy"], cluster.Work.Select(send => send.Worker));
    }

    [Fact]
    public void A_slow_node_does_not_hold_up_a_generation()
    {
        var cluster = new SteppedCluster();
        var sweep = cluster.Add(
            "{name: slow, optimizers: [{method: cem, hands: 1200, population: 6, hands-per-member: 50}]}",
            Placement.Spread
        );
        cluster.Join("slow", 1);
        cluster.Join("fast", 1);
        cluster.RunAll(order => order is not SendToWorker { Worker: "slow" });
        Assert.Equal(0, sweep.Ledger.Runs.HandsDone);

        cluster.Wait(TimeSpan.FromMilliseconds(200), "slow", "fast");
        cluster.RunAll(order => order is not SendToWorker { Worker: "slow" });
        Assert.True(sweep.Ledger.IsFinished);
    }

    [Fact]
    public void Unit_inputs_travel_once_per_node_and_generation()
    {
        var cluster = new SteppedCluster();
        cluster.Add(
            "{name: wide, optimizers: [{method: cem, hands: 1200, population: 12, hands-per-member: 50}]}",
            Placement.Spread
        );
        cluster.Join("a", 3);
        cluster.Join("b", 3);
        cluster.RunAll(order => order is StartSpread);
        Assert.Equal(6, cluster.Work.Count());
        Assert.Equal(
            ["a", "b"],
            cluster.Work.Where(send => ((UnitsWork)send.Message).HasUnitInputs).Select(send => send.Worker).Order()
        );
    }

    [Fact]
    public void A_sweep_that_comes_later_gets_an_equal_share_of_the_simulators()
    {
        var cluster = new SteppedCluster();
        var early = cluster.Add(Light("early", "1..50"), Placement.Whole);
        cluster.Join("node", 6);
        var late = cluster.Add(Light("late", "1..50"), Placement.Whole);
        foreach (var work in cluster.Work.ToList())
            cluster.CarryOut(work);
        Assert.Equal((3, 3), (early.Leases, late.Leases));
    }

    [Fact]
    public void Two_sweeps_take_turns_on_one_simulator()
    {
        var cluster = new SteppedCluster();
        ActiveSweep[] sweeps =
        [
            cluster.Add(Light("one", "1..50"), Placement.Whole),
            cluster.Add(Light("two", "1..50"), Placement.Whole),
        ];
        cluster.Join("node", 1);
        for (var i = 0; i < 10; i++)
        {
            cluster.Wait(TimeSpan.FromSeconds(1), "node");
            cluster.CarryOut(cluster.Work.Single());
        }

        Assert.All(sweeps, sweep => Assert.Equal(TimeSpan.FromSeconds(5), sweep.Served));
    }

    [Theory]
    [InlineData("1", 1_000_000, true)]
    [InlineData("1..4", 1_000_000, false)]
    [InlineData("1", 500, false)]
    public void Auto_spreads_only_heavy_generations_when_simulators_outnumber_runs(
        string seeds,
        int handsPerMember,
        bool spread
    )
    {
        var cluster = new SteppedCluster();
        cluster.Add(
            $"{{name: auto, seeds: {seeds}, optimizers: [{{method: cem, hands: 1e9, hands-per-member: {handsPerMember}}}]}}",
            Placement.Auto
        );
        cluster.Join("node", 4);
        Assert.NotEmpty(cluster.Pending);
        Assert.All(cluster.Pending, order => Assert.Equal(spread, order is StartSpread));
    }

    [Fact]
    public void Auto_trusts_the_measured_cost_over_its_guess()
    {
        var cluster = new SteppedCluster();
        cluster.Add(
            "{name: auto, optimizers: [{method: cem, hands: 1e6, population: 4, hands-per-member: 10}]}",
            Placement.Auto
        );
        cluster.Join("node", 4);
        var done = (SegmentDone)cluster.Compute(cluster.Work.Single());
        done.Checkpoint.Record.ComputeSeconds = 1;

        cluster.Answer("node", done);
        Assert.IsType<StartSpread>(cluster.Pending[^1]);
    }

    [Fact]
    public void The_best_config_so_far_may_be_one_that_is_still_under_way()
    {
        var cluster = new SteppedCluster();
        var sweep = cluster.Add(
            "{name: two, optimizers: [{method: reinforce, hands: 64}, {method: q-learning}]}",
            Placement.Whole
        );
        cluster.Join("node", 2);
        foreach (var work in cluster.Work.ToList())
            cluster.CarryOut(work);
        cluster.RunAll(order => order is StoreRow);
        Assert.Equal((1, "q-learning"), (sweep.Ledger.Runs.Done, sweep.Progress(cluster.Now).BestSettings));
    }

    [Fact]
    public void Nothing_counts_before_it_is_stored_and_work_stops_when_too_much_waits()
    {
        var cluster = new SteppedCluster { SegmentLength = 10 };
        var sweep = cluster.Add(Light("many", "1..300"), Placement.Whole);
        cluster.Join("node", 1);
        cluster.RunAll(order => order is not StoreRow);
        Assert.Equal(
            (Scheduler.MostUnstored, 0, 0L),
            (cluster.Pending.Count, sweep.Ledger.Runs.Done, sweep.Ledger.Runs.HandsDone)
        );

        cluster.RunAll();
        Assert.Equal(300, sweep.Ledger.Runs.Done);
    }

    internal static string Light(string name, string seeds) =>
        $"{{name: {name}, seeds: {seeds}, optimizers: [{{method: reinforce, hands: 640}}]}}";
}
