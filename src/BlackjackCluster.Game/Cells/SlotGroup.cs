namespace BlackjackCluster.Game.Cells;

/// <summary>
/// Consecutive cells with the same legal moves. Their slots form one plane of <c>Cells</c> numbers per legal move. The
/// cells of unsplit hands come first.
/// </summary>
internal readonly record struct SlotGroup(int FirstCell, int Cells, int FirstSlot, int Mask, int UnsplitCells)
{
    public int EndSlot => FirstSlot + int.PopCount(Mask) * Cells;

    public bool Allows(Move move) => (Mask & move.Bit()) != 0;
}
