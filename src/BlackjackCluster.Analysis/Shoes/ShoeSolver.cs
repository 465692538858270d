using System.Collections.Concurrent;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Analysis.Shoes;

/// <summary>
/// Solves up to <see cref="Width"/> shoes at once, with the same bits at every width. A shoe is ten counts, which need
/// not be whole. It checks no input, and it serves one thread. <see cref="ShoeAnalyser"/> is the way in for users'
/// shoes.
/// </summary>
/// <remarks>
/// Where the dealer peeks, a hand's values are given that there is no blackjack. Hands after a split make the move that
/// is best for the same cards unsplit, and every new pair is split again while the rules allow it. These are the
/// conventions of Eric Farmer's published figures, which he calls CDZ-.
/// </remarks>
internal abstract class ShoeSolver
{
    public const int MostWidth = 8;

    public abstract int Width { get; }

    /// <summary>The fastest solver for one shoe at a time.</summary>
    public static ShoeSolver ForOne(Rules rules) => new LaneSolver<OneDouble>(rules);

    /// <summary>The fastest solver for many shoes.</summary>
    public static ShoeSolver ForMany(Rules rules) =>
        Lanes512.AreFast ? new LaneSolver<Doubles512>(rules) : new LaneSolver<NativeDoubles>(rules);

    /// <summary>Shares out a range in chunks, among threads that each have a solver for many shoes.</summary>
    public static void ForEachChunk(
        Rules rules,
        int count,
        int chunkLength,
        ParallelOptions options,
        Action<ShoeSolver, int, int> solveRange
    )
    {
        // Parallel.For ends and starts its tasks as it goes, so the solvers' large tables are kept in a pool.
        ConcurrentBag<ShoeSolver> idle = [];
        Parallel.For(0, (count + chunkLength - 1) / chunkLength, options, chunk =>
        {
            var solver = idle.TryTake(out var used) ? used : ForMany(rules);
            solveRange(solver, chunk * chunkLength, Math.Min(count, (chunk + 1) * chunkLength));
            idle.Add(solver);
        });
    }

    /// <summary>Solves every hand against every upcard, for the members below to read until the next solve.</summary>
    public abstract void SolveRounds(ReadOnlySpan<double[]> shoes);

    /// <summary>The EV of a round under best play, at a bet of 1 and without insurance.</summary>
    public abstract double RoundValue(int lane);

    /// <summary>What taking insurance wherever it pays adds to <see cref="RoundValue"/>.</summary>
    public abstract double InsuranceValue(int lane);

    /// <summary>
    /// The chance of drawing a hand's cards in one given order, and an upcard, and of the hand being played.
    /// </summary>
    public abstract double Chance(int lane, CardSet hand, int upcard);

    /// <summary>
    /// The values of a hand that is no natural. Every move has one, legal or not, but a split needs a pair.
    /// </summary>
    public abstract MoveValues Values(int lane, CardSet hand, int upcard);

    /// <summary>Solves one hand alone, for every move but a split.</summary>
    /// <param name="unseen">The shoes without the hand and the upcard.</param>
    /// <param name="total">The hand's best total.</param>
    /// <param name="soft">Whether an ace counts as 11 in it.</param>
    /// <param name="upcard">The upcard's rank.</param>
    public abstract MoveValues[] SolveHand(ReadOnlySpan<double[]> unseen, int total, bool soft, int upcard);

    /// <summary>Solves one pair alone, for every move.</summary>
    /// <param name="unseen">The shoes without the pair and the upcard.</param>
    /// <param name="pair">The pair's rank.</param>
    /// <param name="upcard">The upcard's rank.</param>
    /// <param name="mostHands">
    /// The most hands, from 2, that the pair may become. The rules may allow aces fewer.
    /// </param>
    public abstract MoveValues[] SolvePair(ReadOnlySpan<double[]> unseen, int pair, int upcard, int mostHands);

    /// <summary>Solves the split of the last <see cref="SolvePair"/> with another limit, for every lane.</summary>
    public abstract double[] SolveSplitAgain(int mostHands);
}
