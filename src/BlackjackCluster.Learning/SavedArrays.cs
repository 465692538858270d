using System.Numerics;
using System.Runtime.InteropServices;
using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Learning;

/// <summary>
/// Hands out zeroed arrays and can save and load them all, so that an optimizer needs no serialization of its own.
/// The order and sizes of the requests are the stored format.
/// </summary>
internal sealed class SavedArrays
{
    private readonly List<(Array Values, int Bytes)> parts = [];

    public int ByteCount { get; private set; }

    /// <summary>False once a float has overflowed or become NaN.</summary>
    public bool IsFinite =>
        parts.TrueForAll(part =>
            part.Values switch
            {
                float[] values => AllFinite<float>(values.AsSpan(0, part.Bytes / sizeof(float))),
                double[] values => AllFinite<double>(values),
                _ => true,
            }
        );

    /// <summary>The array is padded for <see cref="Lanes"/>. The padding is not saved.</summary>
    public float[] Floats(int count) => Keep(new float[Lanes.Padded(count)], count * sizeof(float));

    public double[] Doubles(int count) => Keep(new double[count], count * sizeof(double));

    public int[] Ints(int count) => Keep(new int[count], count * sizeof(int));

    public long[] Longs(int count) => Keep(new long[count], count * sizeof(long));

    public byte[] Save()
    {
        var bytes = GC.AllocateUninitializedArray<byte>(ByteCount);
        var offset = 0;
        foreach (var (values, count) in parts)
        {
            BytesOf(values, count).CopyTo(bytes.AsSpan(offset));
            offset += count;
        }

        return bytes;
    }

    public void Load(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length != ByteCount)
            throw new InvalidDataException($"Expected {ByteCount} bytes of optimizer state, but got {bytes.Length}.");
        foreach (var (values, count) in parts)
        {
            bytes[..count].CopyTo(BytesOf(values, count));
            bytes = bytes[count..];
        }
    }

    private static Span<byte> BytesOf(Array values, int count) =>
        MemoryMarshal.CreateSpan(ref MemoryMarshal.GetArrayDataReference(values), count);

    private static bool AllFinite<T>(ReadOnlySpan<T> values)
        where T : INumberBase<T>
    {
        foreach (var value in values)
        {
            if (!T.IsFinite(value))
                return false;
        }

        return true;
    }

    private T[] Keep<T>(T[] values, int bytes)
    {
        parts.Add((values, bytes));
        ByteCount += bytes;
        return values;
    }
}
