using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BlackjackCluster.Game;

namespace BlackjackCluster.Native;

/// <summary>A cell as nine numbers, in the order of a cell table's columns.</summary>
[InlineArray(9)]
internal struct Observation
{
    private const int UpcardColumn = 1;
    private const int LastColumn = 8;

    private long first;

    public static Observation Of(Cell cell)
    {
        Observation observation = default;
        var columns = cell.Columns();
        for (var column = 0; column < columns.Length; column++)
            observation[column] = columns[column];
        return observation;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(in Observation kind, int upcard)
    {
        // The compiler copies up to 64 bytes in place, and calls memmove for more.
        Unsafe.As<Observation, Vector512<long>>(ref this) = Unsafe.As<Observation, Vector512<long>>(
            ref Unsafe.AsRef(in kind)
        );
        this[LastColumn] = kind[LastColumn];
        this[UpcardColumn] = upcard;
    }
}

/// <summary>A 1 for each legal move.</summary>
[InlineArray(Moves.Count)]
internal struct ActionMask
{
    private byte first;

    public static ActionMask Of(Cell cell)
    {
        ActionMask mask = default;
        foreach (var move in Moves.All)
            mask[(int)move] = cell.Allows(move) ? (byte)1 : (byte)0;
        return mask;
    }
}
