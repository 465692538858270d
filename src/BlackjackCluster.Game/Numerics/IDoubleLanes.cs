using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace BlackjackCluster.Game.Numerics;

/// <summary>
/// A vector of doubles, for kernels that need more precision than <see cref="ILanes{T}"/> has. Nothing looks across
/// lanes or fuses two roundings, so every width gives the same bits.
/// </summary>
internal interface IDoubleLanes<T>
    where T : unmanaged, IDoubleLanes<T>
{
    static abstract implicit operator T(double value);

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    /// <summary><paramref name="then"/> where left is above right, and otherwise, as with a NaN, the other.</summary>
    static abstract T IfAbove(T left, T right, T then, T otherwise);
}

/// <summary>A single lane.</summary>
internal readonly struct OneDouble(double lane) : IDoubleLanes<OneDouble>
{
    private readonly double lane = lane;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator OneDouble(double value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static OneDouble operator +(OneDouble left, OneDouble right) => new(left.lane + right.lane);

    [MethodImpl(AggressiveInlining)]
    public static OneDouble operator -(OneDouble left, OneDouble right) => new(left.lane - right.lane);

    [MethodImpl(AggressiveInlining)]
    public static OneDouble operator *(OneDouble left, OneDouble right) => new(left.lane * right.lane);

    [MethodImpl(AggressiveInlining)]
    public static OneDouble operator /(OneDouble left, OneDouble right) => new(left.lane / right.lane);

    [MethodImpl(AggressiveInlining)]
    public static OneDouble IfAbove(OneDouble left, OneDouble right, OneDouble then, OneDouble otherwise) =>
        left.lane > right.lane ? then : otherwise;
}

/// <summary>The vector that the runtime chooses: 256 bits with AVX2, and otherwise 128.</summary>
internal readonly struct NativeDoubles(Vector<double> doubles) : IDoubleLanes<NativeDoubles>
{
    private readonly Vector<double> doubles = doubles;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator NativeDoubles(double value) => new(Vector.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static NativeDoubles operator +(NativeDoubles left, NativeDoubles right) =>
        new(left.doubles + right.doubles);

    [MethodImpl(AggressiveInlining)]
    public static NativeDoubles operator -(NativeDoubles left, NativeDoubles right) =>
        new(left.doubles - right.doubles);

    [MethodImpl(AggressiveInlining)]
    public static NativeDoubles operator *(NativeDoubles left, NativeDoubles right) =>
        new(left.doubles * right.doubles);

    [MethodImpl(AggressiveInlining)]
    public static NativeDoubles operator /(NativeDoubles left, NativeDoubles right) =>
        new(left.doubles / right.doubles);

    [MethodImpl(AggressiveInlining)]
    public static NativeDoubles IfAbove(
        NativeDoubles left,
        NativeDoubles right,
        NativeDoubles then,
        NativeDoubles otherwise
    ) =>
        new(Vector.ConditionalSelect(Vector.GreaterThan(left.doubles, right.doubles), then.doubles, otherwise.doubles));
}

/// <summary>AVX-512, for where <see cref="Lanes512.AreFast"/>.</summary>
internal readonly struct Doubles512(Vector512<double> doubles) : IDoubleLanes<Doubles512>
{
    private readonly Vector512<double> doubles = doubles;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Doubles512(double value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Doubles512 operator +(Doubles512 left, Doubles512 right) => new(left.doubles + right.doubles);

    [MethodImpl(AggressiveInlining)]
    public static Doubles512 operator -(Doubles512 left, Doubles512 right) => new(left.doubles - right.doubles);

    [MethodImpl(AggressiveInlining)]
    public static Doubles512 operator *(Doubles512 left, Doubles512 right) => new(left.doubles * right.doubles);

    [MethodImpl(AggressiveInlining)]
    public static Doubles512 operator /(Doubles512 left, Doubles512 right) => new(left.doubles / right.doubles);

    [MethodImpl(AggressiveInlining)]
    public static Doubles512 IfAbove(Doubles512 left, Doubles512 right, Doubles512 then, Doubles512 otherwise) =>
        new(
            Vector512.ConditionalSelect(
                Vector512.GreaterThan(left.doubles, right.doubles),
                then.doubles,
                otherwise.doubles
            )
        );
}
