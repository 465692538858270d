using System.Runtime.CompilerServices;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Cells;
using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Learning.Shoes;

/// <summary>
/// The greedy player of a <see cref="LinearModel"/>. It makes the move whose function is highest, and insures or bets
/// the most where that function is above 0.
/// </summary>
internal readonly struct LinearPlayer(LinearModel model, float[] weights) : IShoePlayer
{
    public int Bet(in ShoeView view) => Value(model.BetEntry, model.InputsOf(view.Unseen)) > 0 ? model.Rules.MaxBet : 1;

    public bool Insures(in ShoeView view) => Value(model.InsuranceEntry, model.InputsOf(view.Unseen)) > 0;

    public Move Play(in ShoeView view) => Best(model.Layout.Of(view.Cell), model.InputsOf(view.Unseen)).Move;

    public void Settle(in RoundResult result) { }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Value(int entry, in Features inputs) => Features.In(weights)[entry].Dot(inputs);

    /// <summary>The best of a cell's moves, given the entry of each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Move Move, float Value) Best(ReadOnlySpan<int> entries, in Features inputs)
    {
        var best = 0;
        var highest = Value(entries[0], inputs);
        for (var move = 1; move < entries.Length; move++)
        {
            if (entries[move] == SlotLayout.Illegal)
                continue;

            // Which move is best is hard to predict, so arithmetic takes the place of a branch.
            var value = Value(entries[move], inputs);
            best += (move - best) * (value > highest ? 1 : 0);
            highest = float.MaxNative(value, highest);
        }

        return ((Move)best, highest);
    }
}
