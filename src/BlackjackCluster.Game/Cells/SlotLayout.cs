namespace BlackjackCluster.Game.Cells;

/// <summary>Packs one number per legal move of each cell, with the slots of reachable cells first.</summary>
internal sealed class SlotLayout
{
    public const int Illegal = -1;

    private readonly int[] slots;
    private readonly SlotGroup[] reachableGroups;

    public SlotLayout(Cell[] kinds, int reachableKinds)
    {
        slots = new int[kinds.Length * CellTable.Upcards * Moves.Count];
        Array.Fill(slots, Illegal);
        List<SlotGroup> groups = [];
        var first = 0;
        while (first < kinds.Length)
        {
            var reachable = first < reachableKinds;
            var end = EndOfGroup(kinds, first, reachable ? reachableKinds : kinds.Length);
            var cells = (end - first) * CellTable.Upcards;
            var unsplitCells = kinds[first..end].Count(kind => !kind.FromSplit) * CellTable.Upcards;
            var group = new SlotGroup(
                first * CellTable.Upcards,
                cells,
                FirstSlot: Count,
                kinds[first].Mask,
                unsplitCells
            );
            Count = Number(group);
            if (reachable)
            {
                groups.Add(group);
                ReachableCount = Count;
            }

            first = end;
        }

        reachableGroups = [.. groups];
    }

    public int Count { get; }

    public int ReachableCount { get; }

    /// <summary><see cref="Of"/> for all cells, one after another.</summary>
    public ReadOnlySpan<int> ByCellAndMove => slots;

    public ReadOnlySpan<SlotGroup> ReachableGroups => reachableGroups;

    /// <summary>The slot of each move of a cell, or <see cref="Illegal"/>.</summary>
    public ReadOnlySpan<int> Of(int cell) => slots.AsSpan(cell * Moves.Count, Moves.Count);

    private static int EndOfGroup(Cell[] kinds, int first, int limit)
    {
        var end = first + 1;
        while (end < limit && kinds[end].Mask == kinds[first].Mask)
            end++;
        return end;
    }

    /// <summary>Gives a group its slots, and returns the first slot after them.</summary>
    private int Number(SlotGroup group)
    {
        var slot = group.FirstSlot;
        foreach (var move in Moves.All)
        {
            if (!group.Allows(move))
                continue;
            for (var cell = group.FirstCell; cell < group.FirstCell + group.Cells; cell++)
                slots[cell * Moves.Count + (int)move] = slot++;
        }

        return slot;
    }
}
