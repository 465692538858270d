using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace BlackjackCluster.Game.Numerics;

/// <summary>The vector that the runtime chooses: 256 bits with AVX2, and otherwise 128.</summary>
internal readonly struct NativeLanes(Vector<float> floats) : ILanes<NativeLanes>
{
    private readonly Vector<float> floats = floats;

    public Vector<int> Words => Vector.AsVectorInt32(floats);

    public static int Count => Vector<float>.Count;

    public static NativeLanes Indices => new(Vector.AsVectorSingle(Vector<int>.Indices));

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes OfWords(Vector<int> words) => new(Vector.AsVectorSingle(words));

    [MethodImpl(AggressiveInlining)]
    public static implicit operator NativeLanes(float value) => new(Vector.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes operator +(NativeLanes left, NativeLanes right) => new(left.floats + right.floats);

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes operator -(NativeLanes left, NativeLanes right) => new(left.floats - right.floats);

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes operator *(NativeLanes left, NativeLanes right) => new(left.floats * right.floats);

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes operator /(NativeLanes left, NativeLanes right) => new(left.floats / right.floats);

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes operator &(NativeLanes left, NativeLanes right) => new(left.floats & right.floats);

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes operator |(NativeLanes left, NativeLanes right) => new(left.floats | right.floats);

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes operator ^(NativeLanes left, NativeLanes right) => new(left.floats ^ right.floats);

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes operator <<(NativeLanes words, int count) => new(words.floats << count);

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes operator >>(NativeLanes words, int count) => new(words.floats >> count);

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes operator >>>(NativeLanes words, int count) => new(words.floats >>> count);

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes Word(uint word) => new(Vector.AsVectorSingle(Vector.Create(word)));

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes AddWords(NativeLanes left, NativeLanes right) =>
        new(Vector.AsVectorSingle(Vector.AsVectorInt32(left.floats) + Vector.AsVectorInt32(right.floats)));

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes SubtractWords(NativeLanes left, NativeLanes right) =>
        new(Vector.AsVectorSingle(Vector.AsVectorInt32(left.floats) - Vector.AsVectorInt32(right.floats)));

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes MultiplyWords(NativeLanes left, NativeLanes right) =>
        new(Vector.AsVectorSingle(Vector.AsVectorInt32(left.floats) * Vector.AsVectorInt32(right.floats)));

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes FromWords(NativeLanes words) =>
        new(Vector.ConvertToSingle(Vector.AsVectorInt32(words.floats)));

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes ToWords(NativeLanes values) =>
        new(Vector.AsVectorSingle(Vector.ConvertToInt32Native(values.floats)));

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes Abs(NativeLanes values) => new(Vector.Abs(values.floats));

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes Max(NativeLanes left, NativeLanes right) =>
        new(Sse.IsSupported ? Vector.MaxNative(left.floats, right.floats) : Lanes.Max(left.floats, right.floats));

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes Sqrt(NativeLanes values) => new(Vector.SquareRoot(values.floats));

    [MethodImpl(AggressiveInlining)]
    public static NativeLanes IfAbove(NativeLanes left, NativeLanes right, NativeLanes then, NativeLanes otherwise) =>
        new(Vector.ConditionalSelect(Vector.GreaterThan(left.floats, right.floats), then.floats, otherwise.floats));

    [MethodImpl(AggressiveInlining)]
    public static bool AllBelow(NativeLanes left, NativeLanes right) => Vector.LessThanAll(left.floats, right.floats);
}
