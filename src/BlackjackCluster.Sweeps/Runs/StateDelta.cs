using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BlackjackCluster.Sweeps.Runs;

/// <summary>
/// Packs an optimizer's state as a bit per four-byte word, set where it differs from the untrained state, and then
/// those words. Short runs change little, and no run changes the cells that it cannot reach.
/// </summary>
internal static class StateDelta
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ReadOnlyMemory<byte> Pack(byte[] untrained, byte[] state)
    {
        ReadOnlySpan<int> before = MemoryMarshal.Cast<byte, int>(untrained),
            after = MemoryMarshal.Cast<byte, int>(state);
        var maskLength = (after.Length + 7) / 8;
        var packed = new byte[maskLength + state.Length];
        var words = MemoryMarshal.Cast<byte, int>(packed.AsSpan(maskLength));
        var count = 0;
        for (var i = 0; i < after.Length; i++)
        {
            if (before[i] == after[i])
                continue;
            packed[i >> 3] |= (byte)(1 << (i & 7));
            words[count++] = after[i];
        }

        return packed.AsSpan(0, maskLength + count * sizeof(int)).ToArray();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static byte[] Unpack(byte[] untrained, ReadOnlySpan<byte> packed)
    {
        byte[] state = [.. untrained];
        var after = MemoryMarshal.Cast<byte, int>(state.AsSpan());
        var maskLength = (after.Length + 7) / 8;
        var changed = 0;
        foreach (var bits in packed[..Math.Min(maskLength, packed.Length)])
            changed += byte.PopCount(bits);
        if (packed.Length != maskLength + changed * sizeof(int))
            throw new IOException(
                "A stored checkpoint does not fit its optimizer: the store is damaged, or the optimizer's state "
                    + "has changed. Delete the sweep and run it again."
            );

        var words = MemoryMarshal.Cast<byte, int>(packed[maskLength..]);
        for (int i = 0, count = 0; i < after.Length; i++)
        {
            if ((packed[i >> 3] >> (i & 7) & 1) != 0)
                after[i] = words[count++];
        }

        return state;
    }
}
