using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Game.Simulation.Waves;
using BlackjackCluster.Game.Simulators;

namespace BlackjackCluster.Game;

/// <summary>The outcome of dealing rounds at a flat bet of 1.</summary>
/// <param name="Hands">The number of rounds.</param>
/// <param name="Ev">The mean winnings per round.</param>
/// <param name="StandardError">The standard error of that mean.</param>
public sealed record SimulationResult(long Hands, double Ev, double StandardError);

/// <summary>
/// Deals real cards. The result depends on the policy, the number of hands and the seed, and on nothing else.
/// </summary>
public static class Simulator
{
    private const long ChunkRounds = 1 << 20;

    /// <summary>Plays <paramref name="hands"/> rounds on up to <paramref name="threads"/> threads.</summary>
    public static SimulationResult Run(
        Policy policy,
        long hands,
        long seed,
        int threads = 1,
        CancellationToken cancellation = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(hands);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads);
        var table = SamplingTable.Of(policy);
        var stream = RandomStream.For(seed, Purpose.Simulation);
        var gate = new Lock();
        RoundTotals totals = default;
        var chunks = (hands - 1) / ChunkRounds + 1;
        var options = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
        Parallel.For(0, chunks, options, PlayChunk);
        var rules = policy.Cells.Rules;
        return new SimulationResult(totals.Rounds, totals.Mean(rules), totals.StandardError(rules));

        void PlayChunk(long chunk)
        {
            var first = chunk * ChunkRounds;
            var count = Math.Min(ChunkRounds, hands - first);
            var played = FastSimulator.For(policy.Cells).Play(table, stream, first, count);
            lock (gate)
                totals += played;
        }
    }
}
