using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Game.Shoes;

/// <summary>
/// Deals whole shoes. The result depends on the player, the rounds and the seed, and not on the threads.
/// </summary>
internal static class ShoeSimulator
{
    private const int FewestCardsInRound = 4;
    private const int ChunkRounds = 1 << 18;

    /// <summary>
    /// Plays shoes 0, 1 and so on, up to the first that brings the rounds to <paramref name="rounds"/>.
    /// </summary>
    /// <param name="rules">The rules.</param>
    /// <param name="playerOf">The player of the shoe with this number. Any thread may call it.</param>
    /// <param name="rounds">The fewest rounds to play.</param>
    /// <param name="seed">The seed of the shuffles.</param>
    /// <param name="threads">The most threads to use.</param>
    /// <param name="cancellation">Stops the dealing.</param>
    public static ShoeTotals Run<TPlayer>(
        ShoeRules rules,
        Func<long, TPlayer> playerOf,
        long rounds,
        long seed,
        int threads = 1,
        CancellationToken cancellation = default
    )
        where TPlayer : IShoePlayer
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rounds);
        var game = new ShoeGame(rules);
        var stream = RandomStream.For(seed, Purpose.Simulation);
        var mostRoundsInShoe = (rules.FullShoe.Total - rules.CardsAtShuffle - 1) / FewestCardsInRound + 1;
        var chunkShoes = ChunkRounds / mostRoundsInShoe;
        var options = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
        var gate = new Lock();
        ShoeTotals totals = default;

        // Each pass plays as many shoes as are sure to be needed.
        for (long first = 0, end; totals.Rounds < rounds; first = end)
        {
            end = first + (rounds - totals.Rounds - 1) / mostRoundsInShoe + 1;
            var start = first;
            var limit = end;
            Parallel.For(0, (end - first - 1) / chunkShoes + 1, options, chunk =>
                PlayShoes(start + chunk * chunkShoes, Math.Min(limit, start + (chunk + 1) * chunkShoes))
            );
        }

        return totals;

        void PlayShoes(long first, long end)
        {
            ShoeTotals played = default;
            for (var shoe = first; shoe < end; shoe++)
            {
                var player = playerOf(shoe);
                played += game.PlayShoe(ref player, stream, shoe);
            }

            lock (gate)
                totals += played;
        }
    }
}
