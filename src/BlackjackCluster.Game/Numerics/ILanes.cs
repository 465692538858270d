namespace BlackjackCluster.Game.Numerics;

/// <summary>
/// A vector of 32-bit lanes, so that a kernel is written once for <see cref="Lanes512"/> and <see cref="NativeLanes"/>.
/// Arithmetic operators read a lane as a float, and bit operators and the methods named for words as an integer.
/// Nothing looks across lanes or fuses two roundings, so every width gives the same bits.
/// </summary>
internal interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    /// <summary>The words 0, 1, 2 and so on.</summary>
    static abstract T Indices { get; }

    static abstract implicit operator T(float value);

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    static abstract T operator &(T left, T right);

    static abstract T operator |(T left, T right);

    static abstract T operator ^(T left, T right);

    static abstract T operator <<(T words, int count);

    static abstract T operator >>(T words, int count);

    static abstract T operator >>>(T words, int count);

    /// <summary>The same word in every lane.</summary>
    static abstract T Word(uint word);

    static abstract T AddWords(T left, T right);

    static abstract T SubtractWords(T left, T right);

    static abstract T MultiplyWords(T left, T right);

    /// <summary>The value of each signed word.</summary>
    static abstract T FromWords(T words);

    /// <summary>Rounds toward 0. Processors agree only on values that are finite and in range.</summary>
    static abstract T ToWords(T values);

    static abstract T Abs(T values);

    /// <summary>
    /// Left where it is above right, and otherwise, as with a NaN, right. That is x86's own instruction.
    /// </summary>
    static abstract T Max(T left, T right);

    static abstract T Sqrt(T values);

    /// <summary><paramref name="then"/> where left is above right, and otherwise, as with a NaN, the other.</summary>
    static abstract T IfAbove(T left, T right, T then, T otherwise);

    /// <summary>Whether left is below right in every lane.</summary>
    static abstract bool AllBelow(T left, T right);
}
