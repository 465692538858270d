using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Game.Simulation.Waves;

/// <summary>
/// A policy as the simulators read it, for reachable cells only. Plane j holds each cell's chance of making move j or
/// an earlier one, so the move is the number of planes that a random chance reaches.
/// </summary>
internal sealed class SamplingTable : IPlayer, ILogitSource
{
    public const int Planes = Moves.Count - 1;

    private readonly CellTable cells;
    private readonly int[] thresholds;

    public SamplingTable(CellTable cells, bool defersSplits = false)
        : this(cells, new int[Length(cells, defersSplits)], defersSplits) { }

    /// <summary>A table that keeps all that it knows in the caller's array, so that it can be sent.</summary>
    public SamplingTable(CellTable cells, int[] thresholds, bool defersSplits = false)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(thresholds.Length, Length(cells, defersSplits));
        this.cells = cells;
        this.thresholds = thresholds;
        Stride = Lanes.Padded(cells.ReachableCount);
        Splits = defersSplits ? new DeferredSplits(cells, this) : null;
    }

    public CellTable Cells => cells;

    /// <summary>The planes, and after them the logits if <see cref="Splits"/> reads those.</summary>
    public int[] Thresholds => thresholds;

    /// <summary>If there is one, it plays the hands of splits, and the planes have nothing for them.</summary>
    public DeferredSplits? Splits { get; }

    public int Stride { get; }

    /// <summary>
    /// For a policy that leaves nothing to chance, the <see cref="HandTransitions.Step"/> by cell and face. One look-up
    /// then replaces five.
    /// </summary>
    public ushort[]? FixedSteps { get; private init; }

    private Span<int> KeptLogits => thresholds.AsSpan(Planes * Stride);

    public static int Length(CellTable cells, bool defersSplits = false) =>
        Planes * Lanes.Padded(cells.ReachableCount) + (defersSplits ? cells.Slots.ReachableCount : 0);

    public static SamplingTable Of(Policy policy)
    {
        var reachable = Enumerable.Range(0, policy.Cells.ReachableCount);
        var table = new SamplingTable(policy.Cells)
        {
            FixedSteps = reachable.All(cell => policy.Probability(cell, policy.GreedyMove(cell)) == 1)
                ? GreedySteps(policy)
                : null,
        };
        foreach (var cell in reachable)
        {
            // Summing what is left keeps moves of probability 0 at the end impossible, whatever the rounding.
            var later = 0.0;
            for (var plane = Planes - 1; plane >= 0; plane--)
            {
                later += policy.Probability(cell, (Move)(plane + 1));
                var laterChances = (int)Math.Round(Math.Min(later, 1) * Draw.Certain);
                table.Thresholds[plane * table.Stride + cell] = Draw.Certain - laterChances;
            }
        }

        return table;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Move Choose(int cell, int chance)
    {
        if (Splits is not null && cells.Kinds[cell / CellTable.Upcards].FromSplit)
            return (Move)Splits.Choose(Vector.Create(cell), Vector.Create(chance))[0];
        var move = 0;
        for (var plane = 0; plane < Planes; plane++)
            move += chance >= thresholds[plane * Stride + cell] ? 1 : 0;
        return (Move)move;
    }

    /// <summary>Becomes the masked softmax of a padded array with one logit per reachable slot.</summary>
    /// <param name="logits">By slot.</param>
    /// <param name="splitLogits">
    /// For a table with <see cref="Splits"/>, where to read their logits, if not from the array.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetSoftmax(float[] logits, ILogitSource? splitLogits = null)
    {
        // A group's last vector spills into later cells, which are overwritten or never read.
        foreach (var group in cells.Slots.ReachableGroups)
            SamplingSoftmax.Fill(this, logits, group, Splits is null ? group.Cells : group.UnsplitCells);
        for (var plane = 0; plane < Planes; plane++)
            Array.Clear(thresholds, plane * Stride + cells.ReachableCount, Lanes.Widest);

        if (Splits is null)
            return;
        Splits.Source = splitLogits ?? this;
        Splits.HasOverflowed = false;
        if (splitLogits is null)
            MemoryMarshal.Cast<float, int>(logits.AsSpan(0, KeptLogits.Length)).CopyTo(KeptLogits);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    NativeLanes ILogitSource.At(Vector<int> slots) => NativeLanes.OfWords(WaveLanes.Gather(KeptLogits, slots));

    private static ushort[] GreedySteps(Policy policy)
    {
        var transitions = HandTransitions.For(policy.Cells);
        var steps = new ushort[policy.Cells.ReachableCount << HandTransitions.FaceBits];
        for (var cell = 0; cell < policy.Cells.ReachableCount; cell++)
        {
            var kind = cell / CellTable.Upcards;
            for (var face = 0; face < Cards.Faces; face++)
                steps[HandTransitions.At(cell, face)] = (ushort)transitions.Step(kind, policy.GreedyMove(cell), face);
        }

        return steps;
    }
}
