using BenchmarkDotNet.Attributes;
using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Game.Simulation.Waves;
using BlackjackCluster.Game.Simulators;

namespace BlackjackCluster.Benchmarks;

/// <summary>An operation is one round. Each call deals new cards, or the processor would learn the branches.</summary>
public class KernelBenchmarks
{
    private const int Rounds = 1 << 16;

    private static readonly CellTable Cells = CellTable.For(Rules.Default);

    private readonly RandomStream stream = RandomStream.For(1, Purpose.Simulation);
    private readonly FastSimulator scalar = new(Cells, vectorized: false);
    private readonly Tally tally = new(Cells.ReachableCount * Moves.Count);
    private SamplingTable table = new(Cells);
    private long dealt;

    [Params("best", "uniform")]
    public string Play { get; set; } = "";

    [GlobalSetup]
    public void Setup() =>
        table = SamplingTable.Of(
            Play == "best" ? Oracle.For(Cells.Rules).Policy : Policy.FromLogits(Cells, new float[Cells.Slots.Count])
        );

    [Benchmark(Baseline = true, OperationsPerInvoke = Rounds)]
    public long Plain() => new PlainSimulator(Cells, table).Play(stream, dealt += Rounds, Rounds).Halves;

    [Benchmark(OperationsPerInvoke = Rounds)]
    public long RoundByRound() => scalar.Play(table, stream, dealt += Rounds, Rounds).Halves;

    [Benchmark(OperationsPerInvoke = Rounds)]
    public long Fastest() => FastSimulator.For(Cells).Play(table, stream, dealt += Rounds, Rounds).Halves;

    [Benchmark(OperationsPerInvoke = Rounds)]
    public long FastestWithTally() =>
        FastSimulator.For(Cells).Play(table, stream, dealt += Rounds, Rounds, tally).Halves;
}
