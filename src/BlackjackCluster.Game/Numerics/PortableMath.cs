using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BlackjackCluster.Game.Numerics;

/// <summary>
/// Elementary functions made of IEEE additions, multiplications and divisions alone. The platform's own differ in
/// the last bit between systems. The JIT never fuses a multiplication with an addition unless told to.
/// </summary>
internal static class PortableMath
{
    private const double Ln2High = 6.93147180369123816490e-01;
    private const double Ln2Low = 1.90821492927058770002e-10;

    private const double Log2OfE = 1.4426950408889634;
    private const double LargestExponent = 700;
    private const int FractionBits = 52;
    private const int ExponentBias = 1023;
    private const long BitsOfRootHalf = 0x3FE6A09E667F3BCD;

    /// <summary>Adding this rounds to a whole number, and leaves that number in the low bits.</summary>
    private const double Rounder = 3L << 51;

    /// <summary>e to the x. Results below 1e-304 become 0, which keeps callers out of denormals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Exp(double x)
    {
        if (!(Math.Abs(x) <= LargestExponent))
            return x < 0 ? 0 : x * double.PositiveInfinity;
        var rounded = x * Log2OfE + Rounder;
        var n = rounded - Rounder;
        var r = x - n * Ln2High - n * Ln2Low;
        var series = Unsafe.BitCast<OneDouble, double>(Series<OneDouble>(r));
        var powerOfTwo = (BitConverter.DoubleToInt64Bits(rounded) + ExponentBias) << FractionBits;
        return series * BitConverter.Int64BitsToDouble(powerOfTwo);
    }

    /// <summary>Replaces each number by its <see cref="Exp(double)"/>, with the same bits, a vector at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ExpInPlace(Span<double> numbers)
    {
        var done = 0;
        foreach (ref var x in MemoryMarshal.Cast<double, Vector<double>>(numbers))
        {
            if (!Vector.LessThanOrEqualAll(Vector.Abs(x), Vector.Create(LargestExponent)))
                break;
            var rounded = x * Log2OfE + Vector.Create(Rounder);
            var n = rounded - Vector.Create(Rounder);
            var powerOfTwo = (Vector.AsVectorInt64(rounded) + Vector.Create<long>(ExponentBias)) << FractionBits;
            var series = Series(new NativeDoubles(x - n * Ln2High - n * Ln2Low));
            x = Unsafe.BitCast<NativeDoubles, Vector<double>>(series) * Vector.AsVectorDouble(powerOfTwo);
            done += Vector<double>.Count;
        }

        foreach (ref var x in numbers[done..])
            x = Exp(x);
    }

    /// <summary>The natural logarithm.</summary>
    public static double Log(double x)
    {
        if (x == 0)
            return double.NegativeInfinity;
        if (!(x > 0))
            return double.NaN;
        if (double.IsInfinity(x))
            return x;
        if (double.IsSubnormal(x))
            return Log(x * (1L << 54)) - 54 * (Ln2High + Ln2Low);

        // x = m * 2^exponent with m within sqrt(1/2)..sqrt(2), and log m = 2 atanh(s).
        var bits = BitConverter.DoubleToInt64Bits(x);
        var exponent = (bits - BitsOfRootHalf) >> FractionBits;
        var m = BitConverter.Int64BitsToDouble(bits - (exponent << FractionBits));
        var s = (m - 1) / (m + 1);
        var z = s * s;
        var z2 = z * z;
        var z4 = z2 * z2;
        var low = 1.0 / 3 + z * (1.0 / 5) + z2 * (1.0 / 7 + z * (1.0 / 9));
        var middle = 1.0 / 11 + z * (1.0 / 13) + z2 * (1.0 / 15 + z * (1.0 / 17));
        var high = 1.0 / 19 + z * (1.0 / 21);
        var smallTerms = 2 * s * z * (low + z4 * (middle + z4 * high)) + exponent * Ln2Low;
        return exponent * Ln2High + (2 * s + smallTerms);
    }

    /// <summary>x to the y, for x of 0 or more.</summary>
    public static double Pow(double x, double y) => y == 0 ? 1 : Exp(y * Log(x));

    /// <summary>The Taylor series of e to the r to degree 13, grouped so that the processor can overlap the terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Series<T>(T r)
        where T : unmanaged, IDoubleLanes<T>
    {
        var r2 = r * r;
        var r4 = r2 * r2;
        var low = 1.0 / 2 + r * (1.0 / 6) + r2 * (1.0 / 24 + r * (1.0 / 120));
        var middle = 1.0 / 720 + r * (1.0 / 5040) + r2 * (1.0 / 40320 + r * (1.0 / 362880));
        var high = 1.0 / 3628800 + r * (1.0 / 39916800) + r2 * (1.0 / 479001600 + r * (1.0 / 6227020800));
        return 1 + (r + r2 * (low + r4 * (middle + r4 * high)));
    }
}
