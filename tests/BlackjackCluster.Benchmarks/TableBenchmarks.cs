using BenchmarkDotNet.Attributes;
using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Simulation.Waves;

namespace BlackjackCluster.Benchmarks;

/// <summary>
/// An operation is one pass over a policy's table: what a candidate or a point of a curve costs before any card is
/// dealt.
/// </summary>
public class TableBenchmarks
{
    private static readonly CellTable Cells = CellTable.For(Rules.Default);

    private readonly Oracle oracle = Oracle.For(Cells.Rules);
    private readonly RandomStream stream = RandomStream.For(1, Purpose.Perturbation);
    private readonly SamplingTable sampling = new(Cells);
    private readonly float[] logits = new float[Lanes.Padded(Cells.Slots.Count)];
    private readonly Policy policy;
    private long draws;

    public TableBenchmarks()
    {
        stream.FillNormal(logits, Cells.Slots.Count);
        policy = ExactSoftmax();
    }

    [Benchmark]
    public void NormalDraws() => stream.Fork(draws++).FillNormal(logits, Cells.Slots.ReachableCount);

    [Benchmark]
    public void SamplingSoftmax() => sampling.SetSoftmax(logits);

    [Benchmark]
    public Policy ExactSoftmax() => Policy.FromLogits(Cells, logits);

    [Benchmark]
    public PolicyScore ExactScore() => oracle.Score(policy);
}
