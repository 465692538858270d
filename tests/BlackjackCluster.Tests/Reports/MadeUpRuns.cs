using BlackjackCluster.Game;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Shipping;
using BlackjackCluster.Sweeps.SweepFiles;
using BlackjackCluster.Tests.Sweeps;
using Google.Protobuf;

namespace BlackjackCluster.Tests.Reports;

/// <summary>Results of commands that never ran, from the records that a test gives them.</summary>
internal static class MadeUpRuns
{
    public static SweepResults Results(string sweepFile, Func<Config, long, RunRecord> recordOf) =>
        Results(SweepFile.Parse(sweepFile, "sweep.yaml"), recordOf);

    public static SweepResults Results(
        Sweep sweep,
        Func<Config, long, RunRecord> recordOf,
        Func<long, byte[]>? archiveOfSeed = null
    )
    {
        var store = new MemoryRuns();
        var alwaysStand = new byte[CellTable.For(Rules.Default).Count];
        var state = new LearnerState { Policy = ByteString.CopyFrom(alwaysStand) }.ToByteString();
        foreach (var config in sweep.Configs)
        {
            foreach (var seed in sweep.Seeds)
            {
                var record = recordOf(config, seed);
                var row = RunRow.Of(config.Id, seed, config.Hands, record, sweep.Measure);
                store.Add(row, new Checkpoint { Record = record, State = state });
            }
        }

        return new SweepResults(sweep, new WithFiles(store, sweep, archiveOfSeed));
    }

    public static RunRecord Curve(params (long Hands, double Ev)[] points) =>
        new()
        {
            GradeNames = { InfiniteShoe.Default.StoredMetrics },
            Curve = { points.Select(point => Point(point.Hands, point.Ev)) },
        };

    /// <summary>All its metrics but the EV are 0.</summary>
    public static ScorePoint Point(long hands, double ev) =>
        new()
        {
            Progress = hands,
            Grade = { InfiniteShoe.Default.StoredMetrics.Select(name => name == "ev" ? ev : 0) },
        };

    private sealed class WithFiles(MemoryRuns runs, Sweep sweep, Func<long, byte[]>? archiveOfSeed) : IStoredRuns
    {
        public IReadOnlyList<RunRow> Rows(Measure measure) => runs.Rows(measure);

        public RunRecord? Record(string config, long seed, long target) => runs.Record(config, seed, target);

        public Checkpoint? Checkpoint(string config, long seed, long target) => runs.Checkpoint(config, seed, target);

        public Stream? OpenAttachment(string config, long seed, Attachment attachment) =>
            archiveOfSeed is null ? null : new MemoryStream(archiveOfSeed(seed));

        public FileBundle? Bundle(string digest) => sweep.Bundles.GetValueOrDefault(digest);
    }
}
