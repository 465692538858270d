using BenchmarkDotNet.Attributes;
using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Benchmarks;

/// <summary>
/// The analyser and the game on six decks. An operation is one shoe solved, one hand solved or one round dealt.
/// </summary>
public class ShoeBenchmarks
{
    private const int Rounds = 1 << 17;

    private static readonly ShoeRules Rules = ShoeRules.Parse("six-deck");
    private static readonly Policy Chart = BasicChart.For(Rules);

    private readonly double[][] shoes = [.. Enumerable.Repeat(Rules.FullShoe.ToDoubles(), ShoeSolver.MostWidth)];
    private readonly ShoeSolver one = ShoeSolver.ForOne(Rules.Table);
    private readonly ShoeSolver many = ShoeSolver.ForMany(Rules.Table);
    private readonly ShoeGame game = new(Rules);
    private readonly RandomStream stream = RandomStream.For(1, Purpose.Simulation);
    private readonly ChartPlayer basic = new(Chart);
    private readonly CountingPlayer hiLo = new(CountingSystem.HiLo(Chart), Rules);
    private long dealt;

    [Benchmark(OperationsPerInvoke = ShoeSolver.MostWidth)]
    public void ShoeInBatch()
    {
        foreach (var batch in shoes.Chunk(many.Width))
            many.SolveRounds(batch);
    }

    [Benchmark]
    public void ShoeAlone() => one.SolveRounds(shoes.AsSpan(0, 1));

    [Benchmark]
    public double SixteenAgainstTen() => one.SolveHand(shoes.AsSpan(0, 1), 16, soft: false, Ranks.Ten)[0].Best;

    [Benchmark]
    public double EightsAgainstSix() => one.SolvePair(shoes.AsSpan(0, 1), 8, 6, Rules.Table.MaxHands)[0].Best;

    [Benchmark(OperationsPerInvoke = Rounds)]
    public long DealBasic() => Deal(basic);

    [Benchmark(OperationsPerInvoke = Rounds)]
    public long DealHiLo() => Deal(hiLo);

    /// <summary>The last shoe runs a few rounds over, which is too few to show.</summary>
    private long Deal<TPlayer>(TPlayer player)
        where TPlayer : IShoePlayer
    {
        ShoeTotals totals = default;
        while (totals.Rounds < Rounds)
            totals += game.PlayShoe(ref player, stream, dealt++);
        return totals.Halves;
    }
}
