using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace BlackjackCluster.Game;

/// <summary>The AVX2 steps that the wave kernel is made of.</summary>
internal static unsafe class WaveLanes
{
    /// <summary>The rounds in a vector that has a byte for each.</summary>
    public const int ByteRounds = 32;

    /// <summary>An open round is one integer: its lane, the dealer's final strength, the upcard less 2, and the kind of hand.</summary>
    public const int LaneMask = Shoe.BlockRounds - 1,
        DealerShift = Shoe.LaneBits,
        UpcardShift = DealerShift + 4,
        KindShift = UpcardShift + 4;

    /// <summary>For each 8-bit mask, the numbers of its set lanes, a byte each.</summary>
    public static ulong[] KeptLanes { get; } =
    [
        .. Enumerable
            .Range(0, 256)
            .Select(mask =>
                Enumerable
                    .Range(0, 8)
                    .Reverse()
                    .Where(lane => (mask >> lane & 1) != 0)
                    .Aggregate(0UL, (lanes, lane) => lanes << 8 | (uint)lane)
            ),
    ];

    /// <summary>Appends the values whose bit is set. It writes a whole vector, so the target needs room for eight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int* Append(int* target, Vector256<int> values, uint keep, ulong* keptLanes)
    {
        Avx2.PermuteVar8x32(values, Avx2.ConvertToVector256Int32((byte*)(keptLanes + keep))).Store(target);
        return target + (uint)BitOperations.PopCount(keep);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> WithKinds(Vector256<int> rounds, Vector256<int> kinds) =>
        rounds & Vector256.Create((1 << KindShift) - 1) | kinds << KindShift;

    /// <summary><see cref="Draw.From"/> for eight words.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Draws(Vector256<int> words) => (words >>> 32 - Draw.ChanceBits) * 13;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Chances(Vector256<int> draws) => draws & Vector256.Create(Draw.Certain - 1);

    /// <summary>Writes a byte per lane with the two faces of one draw. The bounds are multiples of <see cref="ByteRounds"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void DealTwoFaces(RandomWords words, int draw, int from, int to, byte* faces)
    {
        var counters = Vector256.Create(draw << Shoe.LaneBits | from) + Vector256<int>.Indices;
        for (var lane = from; lane < to; lane += ByteRounds, counters += Vector256.Create(ByteRounds))
        {
            var packed = Avx2.PackUnsignedSaturate(
                Avx2.PackSignedSaturate(
                    TwoFaces(words.At(counters)),
                    TwoFaces(words.At(counters + Vector256.Create(8)))
                ),
                Avx2.PackSignedSaturate(
                    TwoFaces(words.At(counters + Vector256.Create(16))),
                    TwoFaces(words.At(counters + Vector256.Create(24)))
                )
            );
            Avx2.PermuteVar8x32(packed.AsInt32(), Vector256.Create(0, 4, 1, 5, 2, 6, 3, 7))
                .AsByte()
                .Store(faces + lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> HighBits(Vector256<byte> bytes) => LowBits((bytes.AsUInt16() >> 4).AsByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> LowBits(Vector256<byte> bytes) => bytes & Vector256.Create((byte)15);

    /// <summary>A table for <see cref="Avx2.Shuffle(Vector256{byte}, Vector256{byte})"/>, which reads an index's low four bits and gives 0 if its top bit is set.</summary>
    public static Vector256<byte> Table(Func<int, int> entry) =>
        Vector256.Create([.. Enumerable.Range(0, ByteRounds).Select(index => checked((byte)entry(index & 15)))]);

    /// <summary>A face's value with the ace as 1, or 0 for no face.</summary>
    public static int HardValue(int face) => face is >= 0 and < 13 ? Math.Min(face + 1, 10) : 0;

    /// <summary>The first face of each word times 16, plus the second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> TwoFaces(Vector256<int> words)
    {
        var first = Draws(words);
        return first >>> Draw.ChanceBits << HandTransitions.FaceBits | Chances(first) * 13 >>> Draw.ChanceBits;
    }
}
