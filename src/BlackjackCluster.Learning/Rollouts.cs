using BlackjackCluster.Game;

namespace BlackjackCluster.Learning;

/// <summary>Scores candidates by playing them, for methods that see nothing but a score.</summary>
internal sealed class Rollouts(CellTable cells, LogitTable logits, int hands)
{
    private readonly SamplingTable sampling = new(cells);

    /// <summary>The parameters to play next. Only those that affect play are read.</summary>
    public float[] Candidate { get; } = new float[Lanes.Padded(logits.Count)];

    /// <summary>Plays <see cref="Candidate"/>, and adds its naturals and half bets to one entry of the tally.</summary>
    public void Play(RandomStream cards, Tally tally, int entry)
    {
        logits.Compile(Candidate, sampling);
        var totals = FastSimulator.For(cells).Play(sampling, cards, 0, hands);
        tally.Add(entry, totals.Naturals, totals.Halves);
    }

    /// <summary>The mean winnings of the candidate at this entry.</summary>
    public double Score(Tally tally, int entry) =>
        new RoundTotals(hands, tally[entry].Sum, 0, tally[entry].Count).Mean(cells.Rules);
}
