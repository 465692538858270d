using System.Runtime.CompilerServices;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Game.Simulation.Waves;
using BlackjackCluster.Game.Simulators;
using BlackjackCluster.Learning.Candidates;

namespace BlackjackCluster.Learning;

/// <summary>Scores candidates by playing them, for methods that see nothing but a score.</summary>
internal sealed class Rollouts(CellTable cells, LogitTable logits, int hands)
{
    private readonly SamplingTable sampling = new(cells, DeferredSplits.Pays(hands, tallied: false));

    /// <summary>The parameters to play next. Only those that affect play are read.</summary>
    public float[] Candidate { get; } = new float[Lanes.Padded(logits.Count)];

    /// <summary>Plays <see cref="Candidate"/>, and adds its naturals and half bets to one entry of the tally.</summary>
    public void Play(RandomStream cards, Tally tally, int entry)
    {
        logits.Compile(Candidate, sampling);
        Deal(cards, tally, entry);
    }

    /// <summary>The same for a random candidate, of which it draws as little as it can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Play(ICandidate candidate, RandomStream cards, Tally tally, int entry)
    {
        if (sampling.Splits is null || !logits.IsBySlot)
        {
            candidate.Fill(Candidate, 0, logits.ReachableCount);
            Play(cards, tally, entry);
            return;
        }

        foreach (var group in cells.Slots.ReachableGroups)
        {
            for (var plane = group.FirstSlot; plane < group.EndSlot; plane += group.Cells)
                candidate.Fill(Candidate, plane, group.UnsplitCells);
        }

        logits.Compile(Candidate, sampling, splitLogits: candidate);
        Deal(cards, tally, entry);
    }

    /// <summary>The mean winnings of the candidate at this entry.</summary>
    public double Score(Tally tally, int entry) =>
        new RoundTotals(hands, tally[entry].Sum, 0, tally[entry].Count).Mean(cells.Rules);

    private void Deal(RandomStream cards, Tally tally, int entry)
    {
        var totals = FastSimulator.For(cells).Play(sampling, cards, 0, hands);
        if (sampling.Splits is { HasOverflowed: true })
            throw new DivergedException();
        tally.Add(entry, totals.Naturals, totals.Halves);
    }
}
