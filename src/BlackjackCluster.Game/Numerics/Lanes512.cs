using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace BlackjackCluster.Game.Numerics;

/// <summary>
/// AVX-512. <c>Vector&lt;T&gt;</c> is that wide only by an environment variable, which a program cannot set for itself.
/// </summary>
internal readonly struct Lanes512(Vector512<float> floats) : ILanes<Lanes512>
{
    private readonly Vector512<float> floats = floats;

    /// <summary>False also where the runtime knows that such vectors slow the processor's clock.</summary>
    public static bool AreFast => Vector512.IsHardwareAccelerated;

    public static int Count => Vector512<float>.Count;

    public static Lanes512 Indices => new(Vector512<int>.Indices.AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes512(float value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator +(Lanes512 left, Lanes512 right) => new(left.floats + right.floats);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 left, Lanes512 right) => new(left.floats - right.floats);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator *(Lanes512 left, Lanes512 right) => new(left.floats * right.floats);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator /(Lanes512 left, Lanes512 right) => new(left.floats / right.floats);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator &(Lanes512 left, Lanes512 right) => new(left.floats & right.floats);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator |(Lanes512 left, Lanes512 right) => new(left.floats | right.floats);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator ^(Lanes512 left, Lanes512 right) => new(left.floats ^ right.floats);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator <<(Lanes512 words, int count) => new(words.floats << count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator >>(Lanes512 words, int count) => new(words.floats >> count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator >>>(Lanes512 words, int count) => new(words.floats >>> count);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Word(uint word) => new(Vector512.Create(word).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 AddWords(Lanes512 left, Lanes512 right) =>
        new((left.floats.AsInt32() + right.floats.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 SubtractWords(Lanes512 left, Lanes512 right) =>
        new((left.floats.AsInt32() - right.floats.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MultiplyWords(Lanes512 left, Lanes512 right) =>
        new((left.floats.AsInt32() * right.floats.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 FromWords(Lanes512 words) => new(Vector512.ConvertToSingle(words.floats.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 ToWords(Lanes512 values) => new(Vector512.ConvertToInt32Native(values.floats).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Abs(Lanes512 values) => new(Vector512.Abs(values.floats));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Max(Lanes512 left, Lanes512 right) => new(Vector512.MaxNative(left.floats, right.floats));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Sqrt(Lanes512 values) => new(Vector512.Sqrt(values.floats));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 IfAbove(Lanes512 left, Lanes512 right, Lanes512 then, Lanes512 otherwise) =>
        new(
            Vector512.ConditionalSelect(Vector512.GreaterThan(left.floats, right.floats), then.floats, otherwise.floats)
        );

    [MethodImpl(AggressiveInlining)]
    public static bool AllBelow(Lanes512 left, Lanes512 right) => Vector512.LessThanAll(left.floats, right.floats);
}
