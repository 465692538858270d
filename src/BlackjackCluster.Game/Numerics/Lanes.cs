using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BlackjackCluster.Game.Numerics;

/// <summary>
/// Float arithmetic over whole vectors. No operation looks across lanes or calls the platform's mathematics,
/// so the bits are the same at every vector width.
/// </summary>
internal static class Lanes
{
    /// <summary>The widest vector, in 32-bit lanes.</summary>
    public const int Widest = 16;

    /// <summary>The bits of a float below its exponent.</summary>
    public const int FractionBits = 23;

    public const uint SignBit = 1u << 31;

    private const float Log2OfE = 1.44269504f;

    // ln 2 is the first less the second. The first is so short that its multiples are exact.
    private const float Ln2High = 0.693359375f;
    private const float Ln2Excess = 2.12194440e-4f;

    /// <summary>Adding this rounds to a whole number, and leaves that number in the low bits.</summary>
    private const float Rounder = 3 << 22;

    /// <summary>The array length that lets a vector be loaded at any of <paramref name="count"/> places.</summary>
    public static int Padded(int count) => count + Widest;

    /// <summary>
    /// A range of values as vectors, rounded up to the widest so that every width covers the same values.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> Of<T>(float[] values, int count, int first = 0)
        where T : struct => MemoryMarshal.Cast<float, T>(values.AsSpan(first, (count + Widest - 1) & -Widest));

    /// <inheritdoc cref="Of{T}"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<float>> Of(float[] values, int count, int first = 0) =>
        Of<Vector<float>>(values, count, first);

    /// <summary>The larger value. Unlike the processors' own instructions, it treats NaN alike everywhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Max(Vector<float> left, Vector<float> right) =>
        Vector.ConditionalSelect(Vector.GreaterThan(left, right), left, right);

    /// <summary>e to the x for x of at most 0, to about 3e-7. Anything below -60, and NaN, counts as -60.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T ExpOfNegative<T>(T x)
        where T : struct, ILanes<T>
    {
        x = T.Max(x, -60f);
        var rounded = x * Log2OfE + Rounder;
        var n = rounded - Rounder;
        var r = x - n * Ln2High + n * Ln2Excess;
        var r2 = r * r;
        var low = 1f / 2 + r * (1f / 6);
        var high = 1f / 24 + r * (1f / 120) + r2 * (1f / 720);
        var series = 1f + r + r2 * (low + r2 * high);
        return T.AddWords(series, rounded << FractionBits);
    }

    /// <summary>Whether none of the first <paramref name="count"/> values is infinite or NaN.</summary>
    public static bool AllFinite(float[] values, int count) =>
        Lanes512.AreFast
            ? AllFinite<Lanes512>(values.AsSpan(0, count))
            : AllFinite<NativeLanes>(values.AsSpan(0, count));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AllFinite<T>(ReadOnlySpan<float> values)
        where T : struct, ILanes<T>
    {
        // x - x has no bit set, unless x is infinite or NaN. Four vectors a step keep the chain of steps short.
        var vectors = MemoryMarshal.Cast<float, T>(values);
        T bits = 0f;
        for (; vectors.Length >= 4; vectors = vectors[4..])
        {
            var first = (vectors[0] - vectors[0]) | (vectors[1] - vectors[1]);
            var second = (vectors[2] - vectors[2]) | (vectors[3] - vectors[3]);
            bits |= first | second;
        }

        foreach (var value in values[^(values.Length % (4 * T.Count))..])
        {
            if (!float.IsFinite(value))
                return false;
        }

        return T.AllBelow(bits, 1f);
    }
}
