using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Tests.Sweeps;

/// <summary>
/// Runs sweeps on the test's own thread and keeps their rows in memory, for tests that need results but no cluster.
/// </summary>
internal sealed class MemoryRuns : IStoredRuns
{
    private readonly Dictionary<(string, long), List<(RunRow Row, Checkpoint Checkpoint)>> stored = [];

    public long GenerationsComputed { get; private set; }

    /// <summary>Does the work that the sweep still needs, or only so many runs of it.</summary>
    public SweepResults Run(Sweep sweep, int atMost = int.MaxValue)
    {
        var ledger = new SweepLedger(sweep, Rows(sweep.Measure), proposesHere: true);
        var known = ledger.Sweep;
        for (var done = 0; done < atMost && ledger.TryTakeDue(out var number); done++)
        {
            var config = known.ConfigOf(number);
            var seed = known.SeedOf(number);
            var target = ledger.Runs.Target(number);
            var run = new Run(RunSpec.Of(config, seed), Checkpoint(config.Id, seed, target));
            GenerationsComputed -= run.Generation;
            run.Advance(target, TimeSpan.MaxValue, CancellationToken.None);
            GenerationsComputed += run.Generation;
            var checkpoint = run.ToCheckpoint();
            var row = RunRow.Of(config.Id, seed, target, checkpoint.Record, sweep.Measure);
            Add(row, checkpoint);
            ledger.Record(row);
            ledger.Searches.ProposeHere();
        }

        return new SweepResults(sweep, this);
    }

    public void Add(RunRow row, Checkpoint checkpoint) =>
        stored[(row.Config, row.Seed)] = [.. Of(row.Config, row.Seed), (row, checkpoint)];

    public IReadOnlyList<RunRow> Rows(Measure measure) =>
        [
            .. from entry in stored.Values.SelectMany(rows => rows)
            select entry.Row.Failed
                ? entry.Row
                : entry.Row with
                {
                    Measure = measure,
                    Score = measure.Of(entry.Checkpoint.Record),
                },
        ];

    public RunRecord? Record(string config, long seed, long target) =>
        Of(config, seed).Find(entry => entry.Row.Progress == target).Checkpoint?.Record
        ?? Checkpoint(config, seed, target)?.Record;

    public Checkpoint? Checkpoint(string config, long seed, long target) =>
        Of(config, seed)
            .Where(entry => !entry.Row.Failed && entry.Row.Progress <= target)
            .OrderBy(entry => entry.Row.Progress)
            .LastOrDefault()
            .Checkpoint;

    private List<(RunRow Row, Checkpoint Checkpoint)> Of(string config, long seed) =>
        stored.GetValueOrDefault((config, seed), []);
}
