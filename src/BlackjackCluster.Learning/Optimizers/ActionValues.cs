using System.Runtime.CompilerServices;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Cells;
using BlackjackCluster.Learning.ParameterSharing;

namespace BlackjackCluster.Learning.Optimizers;

/// <summary>
/// A table of Q: for each entry of a layout, an estimate in bets and the number of targets behind it.
/// </summary>
internal sealed class ActionValues(SavedArrays arrays, SharedLayout layout)
{
    public double[] Means { get; } = arrays.Doubles(layout.Count);

    public long[] Visits { get; } = arrays.Longs(layout.Count);

    public void CopyTo(ActionValues other)
    {
        Means.CopyTo(other.Means, 0);
        Visits.CopyTo(other.Visits, 0);
    }

    /// <summary>
    /// The best of the moves that have been tried, with ties to the first. Where none has, it is standing, at 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Move Move, double Value) Greedy(int cell)
    {
        var entries = layout.Of(cell);
        var best = 0;
        var value = double.NegativeInfinity;
        for (var move = 0; move < entries.Length; move++)
        {
            var entry = entries[move];
            if (entry != SlotLayout.Illegal && Visits[entry] > 0 && Means[entry] > value)
            {
                best = move;
                value = Means[entry];
            }
        }

        return ((Move)best, double.IsFinite(value) ? value : 0);
    }

    /// <summary>
    /// Moves an entry toward the mean of some new targets. A lone n-th target takes a step of (h + 1) / (h + n), where
    /// h is <paramref name="recency"/> (Jin, Allen-Zhu, Bubeck and Jordan, 2018). With h = 0 the estimate is the mean
    /// of all targets.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Learn(int entry, long count, double sum, double recency)
    {
        Visits[entry] += count;
        var step = (recency + 1) / (Visits[entry] + recency * count);
        Means[entry] += (sum - count * Means[entry]) * step;
    }
}
