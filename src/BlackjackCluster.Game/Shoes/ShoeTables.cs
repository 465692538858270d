using System.Runtime.CompilerServices;

namespace BlackjackCluster.Game.Shoes;

/// <summary>
/// What a card does to the player's and the dealer's hands, as tables with a row of 16 for the ranks.
/// </summary>
internal readonly struct ShoeTables
{
    /// <summary>A dealer's state is the best total, plus this if the dealer must draw.</summary>
    public const int Drawing = 64;

    /// <summary>A state that draws also has this if it is soft.</summary>
    private const int Soft = 32;

    private const int Row = 16;

    private readonly HandState[] afterDraw;
    private readonly HandState[] dealt = new HandState[2 * Rules.MostHands * Row * Row];
    private readonly byte[] dealerAfter = new byte[2 * Drawing * Row];

    public ShoeTables(CellTable cells)
    {
        var rules = cells.Rules;
        afterDraw = new HandState[cells.Kinds.Length * Row];
        for (var rank = Ranks.Ace; rank <= Ranks.Ten; rank++)
        {
            var card = Ranks.ToCard(rank);
            for (var kind = 0; kind < cells.Kinds.Length; kind++)
                afterDraw[kind * Row + rank] = StateOf(cells.KindAfterDraw(kind, card));

            for (var first = Ranks.Ace; first <= Ranks.Ten; first++)
            {
                for (var depth = 0; depth < rules.MaxHands; depth++)
                {
                    foreach (var hands in (int[])[depth + 1, rules.MaxHands])
                    {
                        var kind = cells.KindDealt(Ranks.ToCard(first), card, depth, hands);
                        dealt[DealtAt(first, rank, depth, hands == rules.MaxHands)] = StateOf(kind);
                    }
                }
            }

            for (var state = 0; state < 2 * Drawing; state++)
            {
                var (total, soft) = Cards.Add(DealerTotal(state), (state & Soft) != 0, card);
                var next = rules.DealerDraws(total, soft) ? Drawing + (soft ? Soft : 0) + total : total;
                dealerAfter[state * Row + rank] = (byte)(state < Drawing ? state : next);
            }
        }

        HandState StateOf(int kind) => kind == CellTable.Bust ? default : new HandState(kind, cells.Kinds[kind]);
    }

    public static int DealerTotal(int state) => state & (Soft - 1);

    /// <summary>
    /// The dealer's state after one more card, which a dealer who stands ignores. The first state is
    /// <see cref="Drawing"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int DealerAfter(int state, int rank) => dealerAfter[state * Row + rank];

    /// <summary>A hand of two cards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public HandState Dealt(int first, int second, int depth, bool tableIsFull) =>
        dealt[DealtAt(first, second, depth, tableIsFull)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public HandState AfterDraw(HandState hand, int rank) => afterDraw[hand.Kind * Row + rank];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int DealtAt(int first, int second, int depth, bool tableIsFull) =>
        ((2 * depth + (tableIsFull ? 1 : 0)) * Row + first) * Row + second;
}
