using System.Runtime.CompilerServices;

namespace BlackjackCluster.Game.Shoes;

/// <summary>
/// A kind of the <see cref="CellTable"/> with all that play needs of it, in one word. The default is bust.
/// </summary>
internal readonly struct HandState
{
    private readonly int packed;

    public HandState(int kind, Cell cell) => packed = cell.Mask | (cell.Depth << 5) | (cell.Total << 8) | (kind << 16);

    private HandState(int packed) => this.packed = packed;

    public int Kind => packed >> 16;

    /// <summary>The best total, or 0 for a bust.</summary>
    public int Total => (byte)(packed >> 8);

    public int Depth => (packed >> 5) & 7;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Allows(Move move) => move <= Move.Surrender && (packed & move.Bit()) != 0;

    /// <summary>The other state for a mask of -1, and this one for 0, without a branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public HandState Or(HandState other, int mask) => new((packed & ~mask) | (other.packed & mask));
}
