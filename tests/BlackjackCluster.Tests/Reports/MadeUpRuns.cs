using BlackjackCluster.Game;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.SweepFiles;
using BlackjackCluster.Tests.Sweeps;
using Google.Protobuf;

namespace BlackjackCluster.Tests.Reports;

/// <summary>Results of commands that never ran, from the records that a test gives them.</summary>
internal static class MadeUpRuns
{
    public static SweepResults Results(string sweepFile, Func<Config, long, RunRecord> recordOf) =>
        Results(SweepFile.Parse(sweepFile, "sweep.yaml"), new MemoryRuns(), recordOf);

    public static SweepResults Results(Sweep sweep, MemoryRuns store, Func<Config, long, RunRecord> recordOf)
    {
        var alwaysStand = new byte[CellTable.For(sweep.Configs[0].Rules).Count];
        var state = new CommandState { Policy = ByteString.CopyFrom(alwaysStand) }.ToByteString();
        foreach (var config in sweep.Configs)
        {
            foreach (var seed in sweep.Seeds)
            {
                var record = recordOf(config, seed);
                var row = RunRow.Of(config.Id, seed, config.Hands, record);
                store.Add(row, new Checkpoint { Record = record, State = state });
            }
        }

        return new SweepResults(sweep, store);
    }

    public static RunRecord Curve(params (long Hands, double Ev)[] points) =>
        new() { Curve = { points.Select(point => new ScorePoint { Generations = point.Hands, Ev = point.Ev }) } };
}
