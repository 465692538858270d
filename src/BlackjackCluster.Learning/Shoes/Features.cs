using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace BlackjackCluster.Learning.Shoes;

/// <summary>
/// The inputs of a linear function, or its weights: one for each rank, a constant, and padding. The vectors have a
/// fixed width and are summed in a fixed order, so every processor gives the same bits.
/// </summary>
internal readonly record struct Features(Vector128<float> Low, Vector128<float> Middle, Vector128<float> High)
{
    public const int Width = 12;

    /// <summary>The place of the input that is always 1.</summary>
    public const int Constant = 10;

    [MethodImpl(AggressiveInlining)]
    public static Features operator +(in Features left, in Features right) =>
        new(left.Low + right.Low, left.Middle + right.Middle, left.High + right.High);

    [MethodImpl(AggressiveInlining)]
    public static Features operator *(in Features features, float factor) =>
        new(features.Low * factor, features.Middle * factor, features.High * factor);

    /// <summary>An array of numbers, <see cref="Width"/> at a time.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Span<Features> In(float[] numbers) => MemoryMarshal.Cast<float, Features>(numbers.AsSpan());

    [MethodImpl(AggressiveInlining)]
    public float Dot(in Features other)
    {
        var sums = Low * other.Low + Middle * other.Middle + High * other.High;
        sums += Vector128.Shuffle(sums, Vector128.Create(2, 3, 0, 1));
        return sums.ToScalar() + sums.GetElement(1);
    }
}
