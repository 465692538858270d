namespace BlackjackCluster.Game;

/// <summary>Consecutive cells with the same legal moves. Their slots form one plane of <c>Cells</c> numbers per legal move.</summary>
internal readonly record struct SlotGroup(int FirstCell, int Cells, int FirstSlot, int Mask);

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
        for (int first = 0, end; first < kinds.Length; first = end)
        {
            for (end = first + 1; end < kinds.Length && end != reachableKinds && kinds[end].Mask == kinds[first].Mask; )
                end++;
            var group = new SlotGroup(
                first * CellTable.Upcards,
                (end - first) * CellTable.Upcards,
                Count,
                kinds[first].Mask
            );
            foreach (var move in Moves.All)
            {
                for (var cell = 0; cell < group.Cells && kinds[first].Allows(move); cell++)
                    slots[(group.FirstCell + cell) * Moves.Count + (int)move] = Count++;
            }

            if (first < reachableKinds)
            {
                groups.Add(group);
                ReachableCount = Count;
            }
        }

        reachableGroups = [.. groups];
    }

    public int Count { get; }

    public int ReachableCount { get; }

    public ReadOnlySpan<SlotGroup> ReachableGroups => reachableGroups;

    /// <summary>The slot of each move of a cell, or <see cref="Illegal"/>.</summary>
    public ReadOnlySpan<int> Of(int cell) => slots.AsSpan(cell * Moves.Count, Moves.Count);
}
