using System.Runtime.CompilerServices;

namespace BlackjackCluster.Game.Simulation;

/// <summary>
/// The player's side of the game as tables from a state and a card's face to the next state.
/// A state is <c>kind * 8 + strength</c>, and the greater strength wins.
/// </summary>
internal sealed class HandTransitions
{
    public const int StrengthBits = 3;
    public const int StrengthMask = (1 << StrengthBits) - 1;
    public const int FaceBits = 4;
    public const int MoveBits = 3;
    public const int MoveMask = (1 << MoveBits) - 1;

    /// <summary>The face in <see cref="AfterDraw"/> that leaves a hand as it is.</summary>
    public const int NoCard = 15;

    /// <summary>
    /// Set in an <see cref="AfterSplit"/> state whose hand is not asked. Only its strength is then of use.
    /// </summary>
    public const int StandsAtOnce = 1 << 15;

    // Strengths. Those of 17 to 20 lie between Stiff and TwentyOne, and only a dealer has Blackjack.
    public const int PlayerBust = 0;
    public const int DealerBust = 1;
    public const int Stiff = 2;
    public const int TwentyOne = 7;
    public const int Blackjack = 8;

    private static readonly ConditionalWeakTable<CellTable, HandTransitions> Cache = [];

    private readonly CellTable cells;

    private HandTransitions(CellTable cells)
    {
        this.cells = cells;
        AfterDraw = new int[cells.ReachableKinds << FaceBits];
        AfterSplit = new int[2 * AfterDraw.Length];
        for (var first = 0; first < Cards.Faces; first++)
        {
            for (var second = 0; second < Cards.Faces; second++)
                Opening[At(first, second)] = OpeningState(Cards.OfFace[first], Cards.OfFace[second]);
        }

        for (var kind = 0; kind < cells.ReachableKinds; kind++)
        {
            AfterDraw[At(kind, NoCard)] = State(kind);
            for (var face = 0; face < Cards.Faces; face++)
                AfterDraw[At(kind, face)] = State(cells.KindAfterDraw(kind, Cards.OfFace[face]));
            if (cells.Kinds[kind].CanSplit)
                AddSplits(kind);
        }
    }

    /// <summary>
    /// By the first two faces. A natural has the strength <see cref="TwentyOne"/>, and a kind only where it is asked.
    /// </summary>
    public int[] Opening { get; } = new int[1 << (2 * FaceBits)];

    /// <summary>By kind and face.</summary>
    public int[] AfterDraw { get; }

    /// <summary>By the pair's kind, whether the table is full, and the face of the new hand's second card.</summary>
    public int[] AfterSplit { get; }

    public static HandTransitions For(CellTable cells) =>
        Cache.GetValue(cells, static cells => new HandTransitions(cells));

    /// <summary>The place in a table that has a row of faces for each kind, cell or first face.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int At(int row, int face) => (row << FaceBits) | face;

    /// <summary>The place in <see cref="AfterSplit"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SplitAt(int pairKind, bool tableIsFull, int face) =>
        At(2 * pairKind + (tableIsFull ? 1 : 0), face);

    public static int Strength(int total) => Math.Max(total - 21 + TwentyOne, Stiff);

    /// <summary>
    /// A move in the low <see cref="MoveBits"/>, and above it the state that the move and the next face lead to.
    /// </summary>
    public int Step(int kind, Move move, int face)
    {
        var state = AfterDraw[At(kind, move == Move.Stand ? NoCard : face)];
        return (state << MoveBits) | (int)move;
    }

    private int State(int kind) =>
        kind == CellTable.Bust ? PlayerBust : (kind << StrengthBits) | Strength(cells.Kinds[kind].Total);

    private int OpeningState(int first, int second) =>
        first + second == 21 && !cells.Rules.IsGymnasium ? TwentyOne : State(cells.KindDealt(first, second, 0, 1));

    private void AddSplits(int pairKind)
    {
        var pair = cells.Kinds[pairKind];
        for (var face = 0; face < Cards.Faces; face++)
        {
            int card = Cards.OfFace[face];
            AfterSplit[SplitAt(pairKind, tableIsFull: false, face)] = SplitState(pair, card, pair.Depth + 2);
            AfterSplit[SplitAt(pairKind, tableIsFull: true, face)] = SplitState(pair, card, cells.Rules.MaxHands);
        }
    }

    private int SplitState(Cell pair, int card, int handsOnTable)
    {
        var state = State(cells.KindDealt(pair.Pair, card, pair.Depth + 1, handsOnTable));
        return cells.Rules.SplitHandStands(pair.Pair, card, handsOnTable) ? state | StandsAtOnce : state;
    }
}
