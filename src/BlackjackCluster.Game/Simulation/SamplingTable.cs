using System.Numerics;
using System.Runtime.CompilerServices;

namespace BlackjackCluster.Game;

/// <summary>
/// A policy as the simulators read it, for reachable cells only. Plane j holds each cell's chance of making move j or an
/// earlier one, so the move is the number of planes that a random chance reaches.
/// </summary>
internal sealed class SamplingTable(CellTable cells, int[] thresholds) : IPlayer
{
    public const int Planes = Moves.Count - 1;

    public SamplingTable(CellTable cells)
        : this(cells, new int[Length(cells)]) { }

    public int[] Thresholds => thresholds;

    public int Stride { get; } = Lanes.Padded(cells.ReachableCount);

    /// <summary>For a policy that leaves nothing to chance, the <see cref="HandTransitions.Step"/> by cell and face. One look-up then replaces five.</summary>
    public ushort[]? FixedSteps { get; private init; }

    public static int Length(CellTable cells) => Planes * Lanes.Padded(cells.ReachableCount);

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
                table.Thresholds[plane * table.Stride + cell] =
                    Draw.Certain - (int)Math.Round(Math.Min(later, 1) * Draw.Certain);
            }
        }

        return table;
    }

    public Move Choose(int cell, int chance)
    {
        var move = 0;
        for (var plane = 0; plane < Planes; plane++)
            move += chance >= thresholds[plane * Stride + cell] ? 1 : 0;
        return (Move)move;
    }

    /// <summary>Becomes the masked softmax of a padded array with one logit per reachable slot.</summary>
    public void SetSoftmax(float[] logits)
    {
        // A group's last vector spills into the next group, which then overwrites it.
        foreach (var group in cells.Slots.ReachableGroups)
        {
            if (group.Mask == 0b11)
                SetStandOrHit(logits, group);
            else
                SetSoftmax(logits, group);
        }

        for (var plane = 0; plane < Planes; plane++)
            Array.Clear(thresholds, plane * Stride + cells.ReachableCount, Lanes.Widest);
    }

    private static ushort[] GreedySteps(Policy policy)
    {
        var transitions = HandTransitions.For(policy.Cells);
        var steps = new ushort[policy.Cells.ReachableCount << HandTransitions.FaceBits];
        for (var cell = 0; cell < policy.Cells.ReachableCount; cell++)
        {
            for (var face = 0; face < Cards.OfFace.Length; face++)
                steps[cell << HandTransitions.FaceBits | face] = (ushort)
                    transitions.Step(cell / CellTable.Upcards, policy.GreedyMove(cell), face);
        }

        return steps;
    }

    /// <summary>Half of all cells have two moves. The likelier has the weight 1, so one exponential is enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetStandOrHit(float[] logits, SlotGroup group)
    {
        for (var i = 0; i < group.Cells; i += Vector<float>.Count)
        {
            var lead = Lanes.Load(logits, group.FirstSlot + i) - Lanes.Load(logits, group.FirstSlot + group.Cells + i);
            var lesser = Lanes.ExpOfNegative(-Vector.Abs(lead));
            var hit = Vector.ConditionalSelect(Vector.GreaterThan(lead, Vector<float>.Zero), lesser, Vector<float>.One);
            Threshold(hit * (Vector.Create((float)Draw.Certain) / (lesser + Vector<float>.One)))
                .CopyTo(thresholds, group.FirstCell + i);
        }

        for (var plane = 1; plane < Planes; plane++)
            thresholds.AsSpan(plane * Stride + group.FirstCell, group.Cells).Fill(Draw.Certain);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetSoftmax(float[] logits, SlotGroup group)
    {
        bool doubles = (group.Mask & 4) != 0,
            splits = (group.Mask & 8) != 0,
            surrenders = (group.Mask & 16) != 0;
        var hitAt = group.FirstSlot + group.Cells;
        var doubleAt = hitAt + (doubles ? group.Cells : 0);
        var splitAt = doubleAt + (splits ? group.Cells : 0);
        var surrenderAt = splitAt + (surrenders ? group.Cells : 0);
        for (var i = 0; i < group.Cells; i += Vector<float>.Count)
        {
            // An illegal move repeats the logit before it, which leaves the maximum alone.
            Vector<float> stand = Lanes.Load(logits, group.FirstSlot + i),
                hit = Lanes.Load(logits, hitAt + i);
            Vector<float> doubled = Lanes.Load(logits, doubleAt + i),
                split = Lanes.Load(logits, splitAt + i);
            var surrender = Lanes.Load(logits, surrenderAt + i);
            var top = Lanes.Max(Lanes.Max(Lanes.Max(stand, hit), Lanes.Max(doubled, split)), surrender);

            var afterSplit = surrenders ? Lanes.ExpOfNegative(surrender - top) : Vector<float>.Zero;
            var afterDouble = splits ? afterSplit + Lanes.ExpOfNegative(split - top) : afterSplit;
            var afterHit = doubles ? afterDouble + Lanes.ExpOfNegative(doubled - top) : afterDouble;
            var afterStand = afterHit + Lanes.ExpOfNegative(hit - top);
            var scale = Vector.Create((float)Draw.Certain) / (afterStand + Lanes.ExpOfNegative(stand - top));

            var at = group.FirstCell + i;
            Threshold(afterStand * scale).CopyTo(thresholds, at);
            Threshold(afterHit * scale).CopyTo(thresholds, at + Stride);
            Threshold(afterDouble * scale).CopyTo(thresholds, at + 2 * Stride);
            Threshold(afterSplit * scale).CopyTo(thresholds, at + 3 * Stride);
        }
    }

    // The chance is finite and in range, where every processor's own conversion agrees.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Threshold(Vector<float> later) =>
        Vector.Create(Draw.Certain) - Vector.ConvertToInt32Native(later);
}
