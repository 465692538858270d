using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Simulation;

namespace BlackjackCluster.Game.Stepping;

/// <summary>
/// One player's place in an endless series of rounds. It holds no reference, so it can live in a caller's memory and
/// be saved as bytes. Raise <see cref="Layout"/> with any change to its fields or to the numbers of kinds.
/// </summary>
internal struct Seat(RandomStream stream)
{
    public const int Layout = 2;

    public RandomStream Stream = stream;

    /// <summary>It starts at a multiple of <see cref="Openings.Count"/>.</summary>
    public long NextRound;

    /// <summary>The pairs whose split hands still have one card: a kind plus 1 in each 16 bits, next lowest.</summary>
    public ulong WaitingHands;

    /// <summary>Those of the current round's block.</summary>
    public RandomWords Words;

    public int NextDraw;

    /// <summary>The hand in play, as a state of <see cref="HandTransitions"/>. After a round, the last asked.</summary>
    public int State;

    /// <summary>The state that a hit or a double will lead to.</summary>
    public int Drawn;

    public int Splits;

    /// <summary>What the round's finished hands have won, in half bets.</summary>
    public int Halves;

    /// <summary>The steps of this round, for a caller that counts them.</summary>
    public int Steps;

    /// <summary>Whether a step is awaited.</summary>
    public bool InRound;

    /// <summary>The current round's.</summary>
    public Opening Opening;

    /// <summary>The current round and its neighbours, which are dealt together.</summary>
    public Openings Dealt;

    public readonly Shoe Shoe => new(Words, (int)(NextRound - 1) & (Shoe.BlockRounds - 1));

    public readonly int Kind => State >> HandTransitions.StrengthBits;

    public readonly int Cell => Kind * CellTable.Upcards + Opening.UpcardIndex;
}
