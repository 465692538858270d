using System.Runtime.CompilerServices;

namespace BlackjackCluster.Game;

/// <summary>
/// The player's side of the game as tables from a state and a card's face to the next state.
/// A state is <c>kind * 8 + strength</c>, and the greater strength wins.
/// </summary>
internal sealed class HandTransitions
{
    public const int StrengthBits = 3,
        StrengthMask = 7,
        FaceBits = 4,
        MoveBits = 3,
        MoveMask = 7;

    /// <summary>The face in <see cref="AfterDraw"/> that leaves a hand as it is.</summary>
    public const int NoCard = 15;

    /// <summary>Strengths. A standing total of 17 to 21 has that total less 14, and only a dealer has <see cref="Blackjack"/>.</summary>
    public const int PlayerBust = 0,
        DealerBust = 1,
        Stiff = 2,
        TwentyOne = 7,
        Blackjack = 8;

    private static readonly ConditionalWeakTable<CellTable, HandTransitions> Cache = [];

    private HandTransitions(CellTable cells)
    {
        var kinds = cells.ReachableCount / CellTable.Upcards;
        AfterDraw = new int[kinds << FaceBits];
        AfterSplit = new int[kinds << FaceBits + 1];
        for (var face = 0; face < Cards.OfFace.Length; face++)
        {
            int card = Cards.OfFace[face];
            for (var second = 0; second < Cards.OfFace.Length; second++)
                Opening[face << FaceBits | second] =
                    card + Cards.OfFace[second] == 21
                        ? TwentyOne
                        : State(cells.KindDealt(card, Cards.OfFace[second], 0, 1));

            for (var kind = 0; kind < kinds; kind++)
            {
                AfterDraw[kind << FaceBits | face] = State(cells.KindAfterDraw(kind, card));
                if (cells.Kinds[kind] is not { CanSplit: true } pair)
                    continue;
                AfterSplit[kind * 2 << FaceBits | face] = SplitState(pair, card, pair.Depth + 2);
                AfterSplit[kind * 2 + 1 << FaceBits | face] = SplitState(pair, card, cells.Rules.MaxHands);
            }
        }

        for (var kind = 0; kind < kinds; kind++)
            AfterDraw[kind << FaceBits | NoCard] = State(kind);
        AcesKind = cells.KindDealt(Cards.Ace, Cards.Ace, 0, 1);

        int State(int kind) =>
            kind == CellTable.Bust ? PlayerBust : kind << StrengthBits | Strength(cells.Kinds[kind].Total);

        int SplitState(Cell pair, int card, int handsOnTable) =>
            State(cells.KindDealt(pair.Pair, card, pair.Depth + 1, handsOnTable));
    }

    /// <summary>By the first two faces. A natural has the strength <see cref="TwentyOne"/> and no kind.</summary>
    public int[] Opening { get; } = new int[1 << 2 * FaceBits];

    /// <summary>By kind and face.</summary>
    public int[] AfterDraw { get; }

    /// <summary>By the pair's kind, whether the table is full, and the face of the new hand's second card.</summary>
    public int[] AfterSplit { get; }

    public int AcesKind { get; }

    public static HandTransitions For(CellTable cells) =>
        Cache.GetValue(cells, static cells => new HandTransitions(cells));

    public static int Strength(int total) => Math.Max(total - 14, Stiff);

    /// <summary>A move in the low <see cref="MoveBits"/>, and above it the state that the move and the next face lead to.</summary>
    public int Step(int kind, Move move, int face) =>
        AfterDraw[kind << FaceBits | (move == Move.Stand ? NoCard : face)] << MoveBits | (int)move;
}
