using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Game.Simulation.Waves;

namespace BlackjackCluster.Game.Simulators;

/// <summary>
/// Plays any range of a stream's rounds with the fastest kernel that the processor has. One thread owns an instance.
/// </summary>
internal sealed class FastSimulator
{
    [ThreadStatic]
    private static FastSimulator? ofThread;

    private readonly CellTable cells;
    private readonly HandTransitions transitions;
    private readonly RoundKernel rounds;
    private readonly WaveKernel? waves;

    internal FastSimulator(CellTable cells, bool vectorized)
    {
        this.cells = cells;
        transitions = HandTransitions.For(cells);
        rounds = new RoundKernel(cells);
        waves = vectorized ? new WaveKernel(cells, rounds) : null;
    }

    /// <summary>The calling thread's simulator. Do not keep it.</summary>
    public static FastSimulator For(CellTable cells)
    {
        if (ofThread?.cells != cells)
            ofThread = new FastSimulator(cells, WaveLanes.IsSupported);
        return ofThread;
    }

    /// <inheritdoc cref="PlainSimulator.Play"/>
    public unsafe RoundTotals Play(
        SamplingTable policy,
        RandomStream stream,
        long first,
        long count,
        Tally? tally = null,
        Credit credit = Credit.Round
    )
    {
        if (policy.Cells != cells)
            throw new ArgumentException("The policy is for other rules.", nameof(policy));
        fixed (int* thresholds = policy.Thresholds)
        fixed (int* afterDraw = transitions.AfterDraw)
        fixed (ushort* steps = policy.FixedSteps)
        {
            if (steps is not null)
                return Play(new FixedPlayer(steps), stream, first, first + count, tally, credit);
            var player = new SamplingPlayer(thresholds, policy.Stride, cells.Rules.Surrender, afterDraw);
            if (policy.Splits is null)
                return Play(player, stream, first, first + count, tally, credit);
            var deferring = new DeferringPlayer(player, policy);
            return Play(deferring, stream, first, first + count, tally, credit);
        }
    }

    private RoundTotals Play<TPlayer>(
        TPlayer player,
        RandomStream stream,
        long first,
        long end,
        Tally? tally,
        Credit credit
    )
        where TPlayer : struct, IWavePlayer
    {
        RoundTotals totals = default;
        for (var start = first & -Shoe.BlockRounds; start < end; start += Shoe.BlockRounds)
        {
            var words = stream.Words(start >> Shoe.LaneBits);
            var from = (int)Math.Max(first - start, 0);
            var to = (int)Math.Min(end - start, Shoe.BlockRounds);
            if (waves is not null)
            {
                totals += waves.Play(ref player, words, from, to, tally, credit);
                Odometer.RoundsOnThisThread += to - from;
                continue;
            }

            for (var lane = from; lane < to; lane++)
            {
                totals += rounds.Play(ref player, new Shoe(words, lane));
                if (tally is not null)
                    rounds.AddTo(tally, credit);
            }
        }

        return waves is null ? totals : totals + waves.Finish(player);
    }
}
