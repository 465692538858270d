namespace BlackjackCluster.Game;

/// <summary>The outcome of dealing rounds at a flat bet of 1.</summary>
/// <param name="Hands">The number of rounds.</param>
/// <param name="Ev">The mean winnings per round.</param>
/// <param name="StandardError">The standard error of that mean.</param>
public sealed record SimulationResult(long Hands, double Ev, double StandardError);

/// <summary>Deals real cards. The result depends on the policy, the number of hands and the seed, and on nothing else.</summary>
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
        Parallel.For(
            0,
            (hands - 1) / ChunkRounds + 1,
            new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation },
            chunk =>
            {
                var first = chunk * ChunkRounds;
                var played = FastSimulator
                    .For(policy.Cells)
                    .Play(table, stream, first, Math.Min(ChunkRounds, hands - first));
                lock (gate)
                    totals += played;
            }
        );
        return new SimulationResult(
            totals.Rounds,
            totals.Mean(policy.Cells.Rules),
            totals.StandardError(policy.Cells.Rules)
        );
    }
}
