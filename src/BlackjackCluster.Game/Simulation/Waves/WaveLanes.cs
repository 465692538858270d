using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Game.Simulation.Waves;

/// <summary>
/// The steps across lanes that the wave kernel is made of, and the only place that names a processor's instructions.
/// Each has a portable form for 128 bits, which NEON runs. The JIT keeps only the branch of the machine's width.
/// </summary>
internal static unsafe class WaveLanes
{
    /// <summary>The top bit of a byte.</summary>
    public const byte Top = 0x80;

    private const byte LowFour = 0x0F;

    /// <summary>The bytes of one order in <see cref="KeptLanes"/>.</summary>
    private const int OrderBytes = 16;

    public static bool IsSupported => Vector.IsHardwareAccelerated && (Width == 4 || Avx2.IsSupported);

    /// <summary>The rounds in a vector that has an integer for each: 4, 8, or by a setting of the runtime 16.</summary>
    public static int Width => Vector<int>.Count;

    /// <summary>The rounds in a vector that has a byte for each.</summary>
    public static int ByteWidth => Vector<byte>.Count;

    /// <summary>
    /// For <see cref="Append"/>: by mask, the numbers of its set lanes, or with four lanes those of their bytes.
    /// </summary>
    public static byte[] KeptLanes { get; } =
        Width == 4 ? ListKept(lanes: 4, parts: sizeof(int)) : ListKept(lanes: 8, parts: 1);

    /// <summary>A mask of the first <paramref name="count"/> lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> FirstLanes(int count) => Vector.LessThan(Vector<int>.Indices, Vector.Create(count));

    /// <summary>
    /// Appends the values whose bit is set. It writes a whole vector, so the target needs room for one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int* Append(int* target, Vector<int> values, uint keep, byte* keptLanes)
    {
        if (Vector<int>.Count == 8)
            return AppendEight(target, values.AsVector256(), keep, keptLanes);
        if (Vector<int>.Count == 16)
        {
            target = AppendEight(target, values.AsVector512().GetLower(), keep & 0xFF, keptLanes);
            return AppendEight(target, values.AsVector512().GetUpper(), keep >> 8, keptLanes);
        }

        var order = Vector128.Load(keptLanes + keep * OrderBytes);
        Vector128.ShuffleNative(values.AsVector128().AsByte(), order).Store((byte*)target);
        return target + (uint)BitOperations.PopCount(keep);
    }

    /// <summary>The top bit of each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong TopBits<T>(Vector<T> lanes)
    {
        if (Vector<int>.Count == 8)
            return lanes.AsVector256().ExtractMostSignificantBits();
        if (Vector<int>.Count == 16)
            return lanes.AsVector512().ExtractMostSignificantBits();
        return lanes.AsVector128().ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AllHaveTop(Vector<byte> bytes) =>
        Vector.LessThanAll(Vector.AsVectorSByte(bytes), Vector<sbyte>.Zero);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> Gather(int* table, Vector<int> places)
    {
        if (Vector<int>.Count > 4)
            return GatherWide(table, places, sizeof(int));
        var at = places.AsVector128().AsUInt32();
        return Vector128.Create(table[at[0]], table[at[1]], table[at[2]], table[at[3]]).AsVector();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> Gather(ReadOnlySpan<int> table, Vector<int> places)
    {
        Debug.Assert(Vector.LessThanAll(places, Vector.Create(table.Length)));
        fixed (int* first = table)
            return Gather(first, places);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Gather(float[] table, Vector<int> places) =>
        NativeLanes.OfWords(Gather(MemoryMarshal.Cast<float, int>(table), places));

    /// <summary>It may also read the entry after each place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> Gather(ushort* table, Vector<int> places)
    {
        if (Vector<int>.Count > 4)
            return GatherWide((int*)table, places, sizeof(ushort)) & Vector.Create((int)ushort.MaxValue);
        var at = places.AsVector128().AsUInt32();
        return Vector128.Create((int)table[at[0]], table[at[1]], table[at[2]], table[at[3]]).AsVector();
    }

    /// <summary>Loads a byte for each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> Widen(byte* bytes)
    {
        if (Vector<int>.Count == 8)
            return Avx2.ConvertToVector256Int32(bytes).AsVector();
        if (Vector<int>.Count == 16)
            return Avx512F.ConvertToVector512Int32(Vector128.Load(bytes)).AsVector();
        var four = Vector128.CreateScalarUnsafe(Unsafe.ReadUnaligned<uint>(bytes)).AsByte();
        return Vector128.WidenLower(Vector128.WidenLower(four)).AsInt32().AsVector();
    }

    /// <summary>Values from 0 to 255 as bytes, in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> Narrow(Vector<int> a, Vector<int> b, Vector<int> c, Vector<int> d)
    {
        if (Vector<int>.Count != 8)
            return Vector.AsVectorByte(Vector.Narrow(Vector.Narrow(a, b), Vector.Narrow(c, d)));

        // Each pack works within halves, and one permutation mends the order of all three.
        var first = Avx2.PackSignedSaturate(a.AsVector256(), b.AsVector256());
        var second = Avx2.PackSignedSaturate(c.AsVector256(), d.AsVector256());
        var packed = Avx2.PackUnsignedSaturate(first, second).AsInt32();
        return Avx2.PermuteVar8x32(packed, Vector256.Create(0, 4, 1, 5, 2, 6, 3, 7)).AsByte().AsVector();
    }

    /// <summary>Sixteen entries to look up.</summary>
    public static Vector<byte> Table(Func<int, int> entry)
    {
        var entries = new byte[ByteWidth];
        for (var index = 0; index < entries.Length; index++)
            entries[index] = checked((byte)entry(index & LowFour));
        return new Vector<byte>(entries);
    }

    /// <summary>The entry at each index's low four bits, or 0 where its top bit is set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> LookUp(Vector<byte> table, Vector<byte> indices)
    {
        if (Vector<int>.Count == 8)
            return Avx2.Shuffle(table.AsVector256(), indices.AsVector256()).AsVector();
        if (Vector<int>.Count == 16)
            return Avx512BW.Shuffle(table.AsVector512(), indices.AsVector512()).AsVector();
        if (Ssse3.IsSupported)
            return Ssse3.Shuffle(table.AsVector128(), indices.AsVector128()).AsVector();

        // This gives 0 for every index above 15.
        var lowOrTop = indices.AsVector128() & Vector128.Create((byte)(Top | LowFour));
        return Vector128.Shuffle(table.AsVector128(), lowOrTop).AsVector();
    }

    /// <summary>The entry at each index from 0 to 15.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> LookUp(Vector<byte> table, Vector<int> indices) =>
        Vector.AsVectorInt32(LookUp(table, Vector.AsVectorByte(indices))) & Vector.Create((int)byte.MaxValue);

    /// <summary>Chooses by the top bit of each byte of <paramref name="choice"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> IfTop(Vector<byte> choice, Vector<byte> then, Vector<byte> otherwise)
    {
        if (Vector<int>.Count == 8)
            return Avx2.BlendVariable(otherwise.AsVector256(), then.AsVector256(), choice.AsVector256()).AsVector();
        var chosen = Vector.LessThan(Vector.AsVectorSByte(choice), Vector<sbyte>.Zero);
        return Vector.ConditionalSelect(Vector.AsVectorByte(chosen), then, otherwise);
    }

    /// <summary>Each value times the sign of <paramref name="signs"/>: -1, 0 or 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> TimesSign(Vector<int> values, Vector<int> signs)
    {
        if (Vector<int>.Count == 8)
            return Avx2.Sign(values.AsVector256(), signs.AsVector256()).AsVector();
        var positive = Vector.GreaterThan(signs, Vector<int>.Zero);
        var negative = Vector.LessThan(signs, Vector<int>.Zero);
        return (values & positive) - (values & negative);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> HighBits(Vector<byte> bytes) =>
        LowBits(Vector.AsVectorByte(Vector.AsVectorUInt16(bytes) >> 4));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> LowBits(Vector<byte> bytes) => bytes & Vector.Create(LowFour);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int* AppendEight(int* target, Vector256<int> values, uint keep, byte* keptLanes)
    {
        Avx2.PermuteVar8x32(values, Avx2.ConvertToVector256Int32(keptLanes + keep * OrderBytes)).Store(target);
        return target + (uint)BitOperations.PopCount(keep);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> GatherWide(
        int* table,
        Vector<int> places,
        [ConstantExpected(Min = 1, Max = 8)] byte scale
    )
    {
        if (Vector<int>.Count == 8)
            return Avx2.GatherVector256(table, places.AsVector256(), scale).AsVector();
        var lower = Avx2.GatherVector256(table, places.AsVector512().GetLower(), scale);
        var upper = Avx2.GatherVector256(table, places.AsVector512().GetUpper(), scale);
        return Vector512.Create(lower, upper).AsVector();
    }

    private static byte[] ListKept(int lanes, int parts)
    {
        var orders = new byte[OrderBytes << lanes];
        for (var mask = 0; mask < (1 << lanes); mask++)
        {
            var next = mask * OrderBytes;
            for (var part = 0; part < lanes * parts; part++)
            {
                if ((mask & (1 << (part / parts))) != 0)
                    orders[next++] = (byte)part;
            }
        }

        return orders;
    }
}
