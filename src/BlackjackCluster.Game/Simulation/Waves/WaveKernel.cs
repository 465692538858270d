using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using BlackjackCluster.Game.Numerics;
using static BlackjackCluster.Game.Simulation.Waves.WaveLanes;

namespace BlackjackCluster.Game.Simulation.Waves;

/// <summary>
/// Plays a block of rounds in waves. After the opening, each wave makes one decision in every open round, a vector at a
/// time, and queues those that stay open. Splits go to <see cref="WaveSplits"/>, or to the round kernel if they are
/// tallied.
/// </summary>
internal sealed unsafe class WaveKernel(CellTable cells, RoundKernel splitKernel)
{
    private const int MostUnsplitDecisions = 20;

    /// <summary>The waves lie one after another, which makes them the log for tallies.</summary>
    private const int Capacity = Shoe.BlockRounds * MostUnsplitDecisions + 2 * Lanes.Widest;

    /// <summary>An outcome has the move in its low byte, and above that the half bets won.</summary>
    private const int HalvesShift = 8;

    private readonly WaveOpening opening = new(cells);
    private readonly WavePayoffs payoffs = new(new Payoffs(cells.Rules));
    private readonly WaveSplits splitWaves = new(cells);
    private readonly int[] waves = new int[Capacity];
    private readonly int[] outcomes = new int[Capacity];
    private readonly int[] splits = new int[Lanes.Padded(Shoe.BlockRounds)];
    private readonly int[] returns = new int[Shoe.BlockRounds];

    /// <summary>
    /// Plays the lanes from <paramref name="from"/> up to <paramref name="to"/> of one block. The totals are whole only
    /// with those of <see cref="Finish"/>.
    /// </summary>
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
        Debug.Assert(from >= 0 && from <= to && to <= Shoe.BlockRounds);
        fixed (int* queue = waves)
        fixed (int* firstSplit = splits)
        {
            var end = queue;
            var splitEnd = firstSplit;
            var totals = opening.Deal(words, from, to, ref end);
            var wave = queue;
            for (var draw = Shoe.FirstDecisionDraw; wave < end; draw++)
            {
                var nextWave = end;
                totals += Decide(player, words, draw, wave, (int)(wave - queue), ref end, ref splitEnd);
                Debug.Assert(end - queue + Width <= Capacity);
                wave = nextWave;
            }

            var splitCount = (int)(splitEnd - firstSplit);
            Debug.Assert(splitCount <= to - from);
            if (tally is not null)
            {
                AddTo(tally, (int)(end - queue));
                return totals + TallySplits(ref player, words, splitCount, tally, credit);
            }

            splitWaves.Add(words, firstSplit, splitCount);
            return splitWaves.IsFull ? totals + Finish(player) : totals;
        }
    }

    /// <inheritdoc cref="WaveSplits.Finish"/>
    public RoundTotals Finish<TPlayer>(TPlayer player)
        where TPlayer : struct, IWavePlayer => splitWaves.Finish(player);

    /// <summary>
    /// Makes one decision in each round of the wave from <paramref name="wave"/> to <paramref name="end"/>, and appends
    /// the next wave.
    /// </summary>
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
        fixed (byte* keptLanes = KeptLanes)
        {
            var count = (int)(end - wave);
            var next = end;
            var nextSplit = splitEnd;
            var firstDecision = draw == Shoe.FirstDecisionDraw;
            var naturals = firstDecision && payoffs.AsksNaturals;

            // Lanes past the end must be safe to look up.
            Vector<int>.Zero.Store(end);

            // Three short loops overlap better in the processor than one long one. The log holds the draws, then the
            // steps, then the outcomes.
            for (var i = 0; i < count; i += Width)
            {
                var counters = OpenRound.Counters(Vector.Load(wave + i), draw);
                WaveDraws.From(words.At(counters)).Store(log + i);
            }

            for (var i = 0; i < count; i += Width)
                player.Steps(Vector.Load(wave + i), Vector.Load(log + i), firstDecision).Store(log + i);

            var sum = Vector<int>.Zero;
            var squares = Vector<int>.Zero;
            for (var i = 0; i < count; i += Width)
            {
                var wanted = FirstLanes(count - i);
                var rounds = Vector.Load(wave + i) & wanted;
                var steps = new WaveSteps(Vector.Load(log + i) & wanted);
                var halves = payoffs.Halves(steps, rounds);
                if (naturals)
                    halves = payoffs.WithNaturals(halves, steps, rounds);
                sum += halves;
                squares += halves * halves;
                ((halves << HalvesShift) | steps.Moves).Store(log + i);

                next = Append(
                    next,
                    OpenRound.WithKinds(rounds, steps.Kinds),
                    (uint)TopBits(steps.StillOpen),
                    keptLanes
                );
                if (firstDecision)
                    nextSplit = Append(nextSplit, rounds, (uint)TopBits(steps.Is(Move.Split)), keptLanes);
            }

            end = next;
            splitEnd = nextSplit;
            return RoundTotals.Winnings(Vector.Sum(sum), Vector.Sum(squares));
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
        var sum = 0;
        var squares = 0;
        foreach (var round in splits.AsSpan(0, count))
        {
            var shoe = new Shoe(words, OpenRound.Lane(round));

            // The pair is split again by the same draw, so its state needs no strength.
            var state = OpenRound.Kind(round) << HandTransitions.StrengthBits;
            var dealer = OpenRound.DealerStrength(round);
            var halves = splitKernel.PlayOpened(ref player, shoe, state, OpenRound.UpcardIndex(round), dealer);
            sum += halves;
            squares += halves * halves;
            splitKernel.AddTo(tally, credit);
        }

        return RoundTotals.Winnings(sum, squares);
    }

    /// <summary>Tallies the decisions of the unsplit rounds. A round's last decision holds its return.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddTo(Tally tally, int decisions)
    {
        for (var i = 0; i < decisions; i++)
            returns[OpenRound.Lane(waves[i])] = outcomes[i] >> HalvesShift;
        for (var i = 0; i < decisions; i++)
        {
            var round = waves[i];
            int move = (byte)outcomes[i];
            if (move != (int)Move.Split)
                tally.Add(OpenRound.CellNumber(round) * Moves.Count + move, 1, returns[OpenRound.Lane(round)]);
        }
    }
}
