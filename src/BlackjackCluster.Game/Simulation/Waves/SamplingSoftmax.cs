using System.Diagnostics;
using System.Runtime.CompilerServices;
using BlackjackCluster.Game.Cells;
using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Game.Simulation.Waves;

/// <summary>Turns logits into the thresholds of a <see cref="SamplingTable"/>, a vector of cells at a time.</summary>
internal static unsafe class SamplingSoftmax
{
    private const float Certain = Draw.Certain;

    /// <summary>
    /// Sets the thresholds of a group's first cells. The last vector spills into the cells that follow.
    /// </summary>
    public static void Fill(SamplingTable table, float[] logits, SlotGroup group, int cells)
    {
        // The kernels use pointers, so these checks are in every build.
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Lanes.Padded(group.EndSlot), logits.Length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(SamplingTable.Planes * table.Stride, table.Thresholds.Length);
        Debug.Assert(cells <= group.Cells && Lanes.Padded(group.FirstCell + cells) <= table.Stride);
        fixed (float* from = &logits[group.FirstSlot])
        fixed (int* to = &table.Thresholds[group.FirstCell])
        {
            if (Lanes512.AreFast)
                Fill<Lanes512>(from, to, table.Stride, group, cells);
            else
                Fill<NativeLanes>(from, to, table.Stride, group, cells);
        }
    }

    /// <summary>The threshold that leaves this many chances to later moves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Threshold<T>(T later)
        where T : struct, ILanes<T> => T.SubtractWords(T.Word(Draw.Certain), T.ToWords(later));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Fill<T>(float* logits, int* thresholds, int stride, SlotGroup group, int cells)
        where T : unmanaged, ILanes<T>
    {
        if (group.Mask == (Move.Stand.Bit() | Move.Hit.Bit()))
            FillStandOrHit<T>(logits, thresholds, stride, group, cells);
        else
            FillAnyMoves<T>(logits, thresholds, stride, group, cells);
    }

    /// <summary>
    /// Half of all cells have two moves. The likelier has the weight 1, so one exponential is enough.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillStandOrHit<T>(float* logits, int* thresholds, int stride, SlotGroup group, int cells)
        where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < cells; i += T.Count)
        {
            var lead = Load<T>(logits + i) - Load<T>(logits + group.Cells + i);
            var lesser = Lanes.ExpOfNegative(lead | T.Word(Lanes.SignBit));
            var hit = T.IfAbove(lead, 0f, lesser, 1f);
            var scale = Certain / (lesser + 1f);
            Store(thresholds + i, Threshold(hit * scale));
            for (var plane = 1; plane < SamplingTable.Planes; plane++)
                Store(thresholds + plane * stride + i, T.Word(Draw.Certain));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillAnyMoves<T>(float* logits, int* thresholds, int stride, SlotGroup group, int cells)
        where T : unmanaged, ILanes<T>
    {
        var end = logits + (group.EndSlot - group.FirstSlot);
        var fromMove = stackalloc T[Moves.Count];
        for (var i = 0; i < cells; i += T.Count)
        {
            var top = Load<T>(logits + i);
            for (var plane = logits + group.Cells; plane < end; plane += group.Cells)
                top = T.Max(top, Load<T>(plane + i));

            // The weight of each move and all later ones. An illegal move adds nothing.
            T weight = 0f;
            var legal = end;
            for (var move = Moves.Count - 1; move >= 0; move--)
            {
                if (group.Allows((Move)move))
                {
                    legal -= group.Cells;
                    weight += Lanes.ExpOfNegative(Load<T>(legal + i) - top);
                }

                fromMove[move] = weight;
            }

            var scale = Certain / weight;
            for (var plane = 0; plane < SamplingTable.Planes; plane++)
                Store(thresholds + plane * stride + i, Threshold(fromMove[plane + 1] * scale));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Load<T>(float* from) => Unsafe.ReadUnaligned<T>(from);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<T>(int* to, T words) => Unsafe.WriteUnaligned(to, words);
}
