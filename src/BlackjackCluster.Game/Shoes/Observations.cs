using System.Numerics;
using System.Runtime.CompilerServices;

namespace BlackjackCluster.Game.Shoes;

/// <summary>
/// Views and choices as the numbers that an outside learner gets and gives. Actions 0 to 4 are the moves, 5 declines
/// insurance, 6 takes it, and 6 + b bets b.
/// </summary>
internal sealed class Observations(ShoeRules rules)
{
    public const int DeclineInsurance = Moves.Count;
    public const int TakeInsurance = DeclineInsurance + 1;

    private const int CellColumns = 9;
    private const int UpcardColumn = 1;

    private readonly Cell[] kinds = CellTable.For(rules.Table).Kinds.ToArray();
    private readonly int[][] kindColumns =
    [
        .. CellTable.For(rules.Table).Kinds.ToArray().Select(kind => kind.Columns()),
    ];

    /// <summary>The number of actions.</summary>
    public int Actions { get; } = ActionOfBet(rules.MaxBet) + 1;

    public static int ActionOfBet(int bet) => TakeInsurance + bet;

    /// <summary>Asks a player what the view's phase calls for.</summary>
    public static long ActionOf<TPlayer>(ref TPlayer player, in ShoeView view)
        where TPlayer : IShoePlayer =>
        view.Phase switch
        {
            Phase.Play => (int)player.Play(view),
            Phase.Insurance => player.Insures(view) ? TakeInsurance : DeclineInsurance,
            _ => ActionOfBet(player.Bet(view)),
        };

    /// <summary>What an illegal action is played as: standing, declining insurance, or a bet of 1.</summary>
    public static int InPlaceOfIllegal(Phase phase) =>
        phase switch
        {
            Phase.Play => (int)Move.Stand,
            Phase.Insurance => DeclineInsurance,
            _ => ActionOfBet(1),
        };

    /// <summary>Bit <c>1 &lt;&lt; action</c> is set for each legal action.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Mask(in ShoeView view) =>
        view.Phase switch
        {
            Phase.Play => kinds[view.Cell / CellTable.Upcards].Mask,
            Phase.Insurance => (1 << DeclineInsurance) | (1 << TakeInsurance),
            _ => (1L << Actions) - (1L << ActionOfBet(1)),
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsLegal(in ShoeView view, long action) =>
        (ulong)action < (ulong)Actions && ((Mask(view) >> (int)action) & 1) != 0;

    /// <summary>
    /// Writes the numbers under <see cref="ShoeView.ColumnNames"/>. Before the deal the first nine are 0.
    /// </summary>
    public void Write<T>(in ShoeView view, Span<T> row)
        where T : INumberBase<T>
    {
        if (view.Cell == ShoeView.NoCell)
        {
            row[..CellColumns].Clear();
        }
        else
        {
            var (kind, upcard) = Math.DivRem((int)view.Cell, CellTable.Upcards);
            var columns = kindColumns[kind];
            for (var column = 0; column < columns.Length; column++)
                row[column] = T.CreateTruncating(columns[column]);
            row[UpcardColumn] = T.CreateTruncating(Cards.Lowest + upcard);
        }

        row[CellColumns] = T.CreateTruncating((int)view.Phase);
        row[CellColumns + 1] = T.CreateTruncating(view.Bet);
        for (var i = 0; i < Ranks.Count; i++)
            row[CellColumns + 2 + i] = T.CreateTruncating(view.Unseen[i]);
    }
}
