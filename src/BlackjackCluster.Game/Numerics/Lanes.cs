using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BlackjackCluster.Game;

/// <summary>
/// Float arithmetic over whole vectors. No operation looks across lanes or calls the platform's mathematics,
/// so the bits are the same at every vector width.
/// </summary>
internal static class Lanes
{
    /// <summary>The widest vector, in 32-bit lanes.</summary>
    public const int Widest = 16;

    private const int Chunk = 128;

    /// <summary>The array length that lets a vector be loaded at any of <paramref name="count"/> places.</summary>
    public static int Padded(int count) => count + Widest;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Load(float[] values, int index) => new(values, index);

    /// <summary>The first <paramref name="count"/> values as vectors, rounded up to the widest so that every width covers the same values.</summary>
    public static Span<Vector<float>> Of(float[] values, int count) =>
        MemoryMarshal.Cast<float, Vector<float>>(values.AsSpan(0, count + Widest - 1 & -Widest));

    /// <summary>The larger value. Unlike the processors' own instructions, it treats NaN alike everywhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Max(Vector<float> left, Vector<float> right) =>
        Vector.ConditionalSelect(Vector.GreaterThan(left, right), left, right);

    /// <summary>e to the x for x of at most 0, to about 3e-7. Anything below -60, and NaN, counts as -60.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> ExpOfNegative(Vector<float> x)
    {
        x = Max(x, Vector.Create(-60f));
        var rounder = Vector.Create((float)(3 << 22));
        var rounded = x * 1.44269504f + rounder;
        var n = rounded - rounder;
        var r = x - n * 0.693359375f + n * 2.12194440e-4f;
        var r2 = r * r;
        var series =
            Vector<float>.One
            + r
            + r2 * (Line(r, 1f / 2, 1f / 6) + r2 * (Line(r, 1f / 24, 1f / 120) + r2 * (1f / 720)));
        return Vector.AsVectorSingle(Vector.AsVectorInt32(series) + (Vector.AsVectorInt32(rounded) << 23));
    }

    /// <summary>Turns uniform words into standard normal values, by M. Giles's polynomials for the inverse error function (2010).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WordsToNormal(Span<Vector<float>> values)
    {
        // Short loops overlap better in the processor than one long chain of dependent steps.
        Span<Vector<float>> logs = stackalloc Vector<float>[Chunk];
        for (var start = 0; start < values.Length; start += Chunk)
        {
            var chunk = values.Slice(start, Math.Min(Chunk, values.Length - start));
            for (var i = 0; i < chunk.Length; i++)
            {
                var x = chunk[i] =
                    Vector.ConvertToSingle((Vector.AsVectorInt32(chunk[i]) >> 7) | Vector<int>.One) * (1f / (1 << 24));
                logs[i] = (Vector<float>.One - x) * (Vector<float>.One + x);
            }

            for (var i = 0; i < chunk.Length; i++)
                logs[i] = -Log(logs[i]);
            for (var i = 0; i < chunk.Length; i++)
                chunk[i] = Normal(chunk[i], logs[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Normal(Vector<float> x, Vector<float> w)
    {
        var t = w - Vector.Create(2.5f);
        var t2 = t * t;
        var t4 = t2 * t2;
        var scale =
            Line(t, 1.50140941f, 0.246640727f)
            + t2 * Line(t, -0.00417768164f, -0.00125372503f)
            + t4
                * (
                    Line(t, 0.00021858087f, -4.39150654e-06f)
                    + t2 * Line(t, -3.5233877e-06f, 3.43273939e-07f)
                    + t4 * 2.81022636e-08f
                );
        if (Vector.GreaterThanOrEqualAny(w, Vector.Create(5f)))
            scale = Vector.ConditionalSelect(Vector.LessThan(w, Vector.Create(5f)), scale, TailScale(w));
        return scale * x * 1.41421356f;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> TailScale(Vector<float> w)
    {
        var t = Vector.SquareRoot(w) - Vector.Create(3f);
        var t2 = t * t;
        var t4 = t2 * t2;
        return Line(t, 2.83297682f, 1.00167406f)
            + t2 * Line(t, 0.00943887047f, -0.0076224613f)
            + t4
                * (
                    Line(t, 0.00573950773f, -0.00367342844f)
                    + t2 * Line(t, 0.00134934322f, 0.000100950558f)
                    + t4 * -0.000200214257f
                );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Log(Vector<float> x)
    {
        var bits = Vector.AsVectorInt32(x);
        var exponent = (bits - Vector.Create(0x3F3504F3)) >> 23;
        var m = Vector.AsVectorSingle(bits - (exponent << 23));
        var s = (m - Vector<float>.One) / (m + Vector<float>.One);
        var z = s * s;
        return Vector.ConvertToSingle(exponent) * 0.693147181f
            + s * (Line(z, 2f, 2f / 3) + z * z * Line(z, 2f / 5, 2f / 7));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Line(Vector<float> x, float constant, float slope) =>
        Vector.Create(constant) + x * slope;
}
