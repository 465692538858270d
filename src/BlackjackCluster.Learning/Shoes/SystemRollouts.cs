using System.Runtime.CompilerServices;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Game.Simulation;

namespace BlackjackCluster.Learning.Shoes;

/// <summary>Scores each part of a candidate counting system by playing it.</summary>
internal sealed class SystemRollouts
{
    private readonly SystemSpace space;
    private readonly ShoeGame game;
    private readonly int hands;

    /// <summary>For each cell, a bit for each play whose index it asks for.</summary>
    private readonly UInt128[] playsOf;

    public SystemRollouts(SystemSpace space, int hands)
    {
        this.space = space;
        this.hands = hands;
        game = new ShoeGame(space.Rules);
        var cells = CellTable.For(space.Rules.Table);
        playsOf = new UInt128[cells.Count];
        foreach (var (place, play) in space.Plays.Index())
        {
            foreach (var cell in SystemSpace.CellsOf(play, cells))
                playsOf[cell] |= UInt128.One << place;
        }
    }

    /// <summary>Plays θ, and tallies its parts as those of the candidate with this number.</summary>
    /// <exception cref="DivergedException">θ is not finite.</exception>
    public void Play(float[] theta, RandomStream cards, Tally tally, int candidate)
    {
        if (!theta.Take(space.Count).All(float.IsFinite))
            throw new DivergedException();
        var first = candidate * space.Parts;
        var player = new Scorer(new CountingPlayer(space.Exact(theta), space.Rules), playsOf, tally, first);
        var totals = Sessions.Play(game, ref player, cards, hands);
        tally.Add(first + SystemSpace.BettingPart, totals.Naturals, totals.Halves);
    }

    /// <summary>
    /// What a part won: in units a round for the tags and bets, and for an index in bets a round that asked for it.
    /// </summary>
    public double Score(Tally tally, int candidate, int part)
    {
        var (count, halves) = tally[candidate * space.Parts + part];
        return part == SystemSpace.BettingPart
            ? (halves / 2.0 + count * space.Rules.Table.Payout) / hands
            : halves / 2.0 / Math.Max(1, count);
    }

    /// <summary>
    /// Plays a system, and credits each index with the rounds that asked for it, at a bet of 1. A round counts once, or
    /// splitting tens would be credited again for each further ten that it draws.
    /// </summary>
    private struct Scorer(CountingPlayer player, UInt128[] playsOf, Tally tally, int first) : IShoePlayer
    {
        private UInt128 asked;
        private bool wasOfferedInsurance;

        public readonly int Bet(in ShoeView view) => player.Bet(view);

        public bool Insures(in ShoeView view)
        {
            wasOfferedInsurance = true;
            return player.Insures(view);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Move Play(in ShoeView view)
        {
            asked |= playsOf[view.Cell];
            return player.Play(view);
        }

        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
        public void Settle(in RoundResult result)
        {
            if (wasOfferedInsurance)
                tally.Add(first + SystemSpace.InsurancePart, 1, result.InsuranceHalves);
            wasOfferedInsurance = false;
            for (; asked != 0; asked &= asked - 1)
                tally.Add(
                    first + SystemSpace.FirstPlayPart + (int)UInt128.TrailingZeroCount(asked),
                    1,
                    result.PlayHalves
                );
        }
    }
}
