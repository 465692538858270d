using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BlackjackCluster.Analysis.Shoes;

/// <summary>
/// Vectors that start on a cache line. A plain array does not, and then every wide load touches two lines.
/// </summary>
internal readonly struct LaneArray<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    private readonly byte[] bytes;
    private readonly int start;

    public LaneArray(int length)
    {
        bytes = GC.AllocateArray<byte>(length * Unsafe.SizeOf<T>() + CacheLine, pinned: true);
        start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(bytes, 0) & (CacheLine - 1));
    }

    public Span<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.Cast<byte, T>(bytes.AsSpan(start, bytes.Length - CacheLine));
    }
}
