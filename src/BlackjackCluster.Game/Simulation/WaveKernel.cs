using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static BlackjackCluster.Game.HandTransitions;
using static BlackjackCluster.Game.WaveLanes;

namespace BlackjackCluster.Game;

/// <summary>
/// Plays a block of rounds in waves, with AVX2. After the opening, each wave makes one decision in every open round,
/// eight at a time, and queues those that stay open. Splits go to <see cref="WaveSplits"/>, or to the round kernel if they are tallied.
/// </summary>
internal sealed unsafe class WaveKernel(CellTable cells, RoundKernel splitKernel)
{
    // An unsplit hand makes at most twenty decisions. The waves lie one after another, which makes them the log for tallies.
    private const int Capacity = Shoe.BlockRounds * 20 + 16;

    private readonly WaveOpening opening = new(cells);
    private readonly WaveSplits splitWaves = new(cells);
    private readonly int[] waves = new int[Capacity];
    private readonly int[] outcomes = new int[Capacity];
    private readonly int[] splits = new int[Shoe.BlockRounds + 8];
    private readonly int[] returns = new int[Shoe.BlockRounds];

    /// <summary>Plays the lanes from <paramref name="from"/> up to <paramref name="to"/> of one block. The totals are whole only with those of <see cref="Finish"/>.</summary>
    public RoundTotals Play<TPlayer>(
        ref TPlayer player,
        RandomWords words,
        int from,
        int to,
        Tally? tally,
        Credit credit
    )
        where TPlayer : struct, IWavePlayer
    {
        fixed (
            int* queue = waves,
                firstSplit = splits
        )
        {
            var end = queue;
            var totals = opening.Deal(words, from, to, ref end);
            var splitEnd = firstSplit;
            var draw = Shoe.FirstDecisionDraw;
            for (var start = queue; start < end; draw++)
            {
                var count = (int)(end - start);
                totals += Decide(player, words, draw, start, (int)(start - queue), ref end, ref splitEnd);
                start += count;
            }

            if (tally is not null)
            {
                AddTo(tally, (int)(end - queue));
                return totals + TallySplits(ref player, words, (int)(splitEnd - firstSplit), tally, credit);
            }

            splitWaves.Add(words, firstSplit, (int)(splitEnd - firstSplit));
            return splitWaves.IsFull ? totals + Finish(player) : totals;
        }
    }

    /// <inheritdoc cref="WaveSplits.Finish"/>
    public RoundTotals Finish<TPlayer>(TPlayer player)
        where TPlayer : struct, IWavePlayer => splitWaves.Finish(player);

    /// <summary>Makes one decision in each round of the wave from <paramref name="wave"/> to <paramref name="end"/>, and appends the next wave.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private RoundTotals Decide<TPlayer>(
        TPlayer player,
        RandomWords words,
        int draw,
        int* wave,
        int offset,
        ref int* end,
        ref int* splitEnd
    )
        where TPlayer : struct, IWavePlayer
    {
        fixed (int* log = &outcomes[offset])
        fixed (ulong* keptLanes = KeptLanes)
        {
            var count = (int)(end - wave);
            int* next = end,
                nextSplit = splitEnd;
            var firstDecision = draw == Shoe.FirstDecisionDraw;

            // Three short loops overlap better in the processor than one long one. The log holds the draws, then the steps.
            // Lanes past the end become round 0 of kind 0, which is safe to look up.
            Vector256<int>.Zero.Store(end);
            for (var i = 0; i < count; i += 8)
                Draws(
                        words.At(
                            Vector256.Load(wave + i) & Vector256.Create(LaneMask)
                                | Vector256.Create(draw << Shoe.LaneBits)
                        )
                    )
                    .Store(log + i);
            for (var i = 0; i < count; i += 8)
                player.Steps(Vector256.Load(wave + i), Vector256.Load(log + i), firstDecision).Store(log + i);

            Vector256<int> sum = default,
                squares = default;
            for (var i = 0; i < count; i += 8)
            {
                var wanted = Vector256.LessThan(Vector256<int>.Indices, Vector256.Create(count - i));
                var rounds = Vector256.Load(wave + i) & wanted;
                var steps = new WaveSteps(Vector256.Load(log + i) & wanted);
                var halves = steps.Halves(rounds);
                sum += halves;
                squares += halves * halves;
                (halves << 8 | steps.Moves).Store(log + i);

                next = Append(
                    next,
                    WithKinds(rounds, steps.Kinds),
                    steps.StillOpen.ExtractMostSignificantBits(),
                    keptLanes
                );
                if (firstDecision)
                    nextSplit = Append(nextSplit, rounds, steps.Is(Move.Split).ExtractMostSignificantBits(), keptLanes);
            }

            end = next;
            splitEnd = nextSplit;
            return new RoundTotals(0, Vector256.Sum(sum), Vector256.Sum(squares), 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private RoundTotals TallySplits<TPlayer>(
        ref TPlayer player,
        RandomWords words,
        int count,
        Tally tally,
        Credit credit
    )
        where TPlayer : struct, IWavePlayer
    {
        int sum = 0,
            squares = 0;
        foreach (var round in splits.AsSpan(0, count))
        {
            var halves = splitKernel.PlayOpened(
                ref player,
                new Shoe(words, round & LaneMask),
                round >> KindShift << StrengthBits,
                round >> UpcardShift & 15,
                round >> DealerShift & StrengthMask
            );
            sum += halves;
            squares += halves * halves;
            splitKernel.AddTo(tally, credit);
        }

        return new RoundTotals(0, sum, squares, 0);
    }

    /// <summary>Tallies the decisions of the unsplit rounds. A round's last decision holds its return.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddTo(Tally tally, int decisions)
    {
        for (var i = 0; i < decisions; i++)
            returns[waves[i] & LaneMask] = outcomes[i] >> 8;
        for (var i = 0; i < decisions; i++)
        {
            int round = waves[i],
                move = outcomes[i] & 0xFF;
            if (move != (int)Move.Split)
                tally.Add(
                    ((round >> KindShift) * CellTable.Upcards + (round >> UpcardShift & 15)) * Moves.Count + move,
                    1,
                    returns[round & LaneMask]
                );
        }
    }
}
