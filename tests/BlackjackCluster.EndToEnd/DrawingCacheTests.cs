using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.EndToEnd.Support;
using BlackjackCluster.Server.Dashboard;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.EndToEnd;

public sealed class DrawingCacheTests
{
    private readonly SetClock clock = new();
    private readonly DrawingCache cache;
    private Action onRead = () => { };
    private int reads;

    public DrawingCacheTests() =>
        cache = new DrawingCache(
            _ =>
            {
                Interlocked.Increment(ref reads);
                onRead();
                return new SweepResults(SweepFile.Parse(Trial.Mixed, Trial.Name), new NoRuns());
            },
            clock
        );

    [Fact]
    public async Task A_sweep_is_read_again_only_once_its_work_has_changed_and_a_rest_has_passed()
    {
        var first = await GetAsync(hands: 1);
        Assert.Same(first, await GetAsync(hands: 2));
        await GetAsync(hands: 2, new RunChoice("cem", 1));
        Assert.Equal(1, reads);

        clock.Advance(DrawingCache.LeastPause);
        var second = await GetAsync(hands: 2);
        Assert.NotEqual(first.Id, second.Id);
        clock.Advance(TimeSpan.FromHours(1));
        Assert.Same(second, await GetAsync(hands: 2));
        Assert.Equal(2, reads);
    }

    [Fact]
    public async Task A_sweep_that_is_slow_to_read_rests_in_proportion()
    {
        var cost = TimeSpan.FromSeconds(2);
        onRead = () => clock.Advance(cost);
        await GetAsync(hands: 1);
        clock.Advance(DrawingCache.LeastPause);
        var second = await GetAsync(hands: 2);
        clock.Advance(cost * (DrawingCache.PausePerWork - 1));
        Assert.Same(second, await GetAsync(hands: 3));
        clock.Advance(cost);
        await GetAsync(hands: 3);
        Assert.Equal(3, reads);
    }

    [Fact]
    public async Task A_store_that_cannot_be_read_is_named_and_tried_again_though_nothing_has_changed()
    {
        onRead = () => throw new IOException("<disk> gone");
        Assert.Contains("&lt;disk&gt; gone", (await GetAsync(hands: 1)).Markup.ToString(), StringComparison.Ordinal);
        onRead = () => { };
        clock.Advance(DrawingCache.LeastPause);
        Assert.Contains(
            "No run has a score yet",
            (await GetAsync(hands: 1)).Markup.ToString(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Pages_take_turns_and_one_that_has_gone_costs_nothing()
    {
        using var gate = new ManualResetEventSlim();
        using var gone = new CancellationTokenSource();
        onRead = () => gate.Wait(Wait.Limit);
        var pages = Enumerable.Range(0, 20).Select(_ => GetAsync(hands: 1)).ToList();
        var abandoned = cache.GetAsync(Status("another", 1), default, gone.Token);
        await Wait.UntilAsync("the first reading", () => reads > 0);
        await gone.CancelAsync();
        gate.Set();

        Assert.Single((await Task.WhenAll(pages)).Distinct());
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => abandoned);
        Assert.Equal(1, reads);
    }

    private SweepStatus Status(string name, long hands) =>
        SweepStatus.Of(
            new SweepProgress
            {
                Name = name,
                HandsDone = hands,
                HandsTotal = 10,
                HandsPerSecond = clock.GetTimestamp(),
            },
            ""
        );

    private Task<Drawing> GetAsync(long hands, RunChoice choice = default) =>
        cache.GetAsync(Status(Trial.Name, hands), choice, TestContext.Current.CancellationToken);

    private sealed class SetClock : TimeProvider
    {
        private long ticks;

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => ticks;

        public void Advance(TimeSpan time) => ticks += time.Ticks;
    }

    private sealed class NoRuns : IStoredRuns
    {
        public IReadOnlyList<RunRow> Rows(Measure measure) => [];

        public RunRecord? Record(string config, long seed, long target) => null;

        public Checkpoint? Checkpoint(string config, long seed, long target) => null;
    }
}
