using System.Numerics;
using System.Runtime.CompilerServices;

namespace BlackjackCluster.Game.Simulation.Waves;

/// <summary>
/// A round that awaits a decision is one integer. From the low bits up it holds its lane, the dealer's final strength,
/// the upcard less 2, and the kind of hand. All zeros is a round that is safe to look up.
/// </summary>
internal static class OpenRound
{
    /// <summary>The bits of the dealer's strength, and those of the upcard. The two fill a byte.</summary>
    public const int FieldBits = 4;

    private const int FieldMask = (1 << FieldBits) - 1;
    private const int LaneMask = Shoe.BlockRounds - 1;
    private const int DealerShift = Shoe.LaneBits;
    private const int UpcardShift = DealerShift + FieldBits;
    private const int KindShift = UpcardShift + FieldBits;

    public static int Lane(int round) => round & LaneMask;

    public static int DealerStrength(int round) => (round >> DealerShift) & FieldMask;

    public static int UpcardIndex(int round) => (round >> UpcardShift) & FieldMask;

    public static int Kind(int round) => round >> KindShift;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CellNumber(int round) => Kind(round) * CellTable.Upcards + UpcardIndex(round);

    /// <summary>Rounds from their lanes, the bytes that <see cref="WaveDealer"/> wrote, and their kinds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> Of(Vector<int> lanes, Vector<int> dealers, Vector<int> kinds) =>
        lanes | (dealers << DealerShift) | (kinds << KindShift);

    /// <summary>The counter of each round's word for this draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> Counters(Vector<int> rounds, int draw) =>
        (rounds & Vector.Create(LaneMask)) | Vector.Create(draw << Shoe.LaneBits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> DealerStrengths(Vector<int> rounds) =>
        (rounds >>> DealerShift) & Vector.Create(FieldMask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> Kinds(Vector<int> rounds) => rounds >>> KindShift;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> CellNumbers(Vector<int> rounds) =>
        Kinds(rounds) * CellTable.Upcards + ((rounds >>> UpcardShift) & Vector.Create(FieldMask));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> WithKinds(Vector<int> rounds, Vector<int> kinds) =>
        (rounds & Vector.Create((1 << KindShift) - 1)) | (kinds << KindShift);
}
