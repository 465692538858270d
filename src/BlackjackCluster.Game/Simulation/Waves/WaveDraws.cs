using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using BlackjackCluster.Game.Numerics;
using static BlackjackCluster.Game.Simulation.Waves.WaveLanes;

namespace BlackjackCluster.Game.Simulation.Waves;

/// <summary><see cref="Draw"/> for a vector of rounds.</summary>
internal static unsafe class WaveDraws
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> From(Vector<int> words) => (words >>> (32 - Draw.ChanceBits)) * Cards.Faces;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> Faces(Vector<int> draws) => draws >>> Draw.ChanceBits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> Chances(Vector<int> draws) => draws & Vector.Create(Draw.Certain - 1);

    /// <summary>A face's value with the ace as 1, or 0 for no face.</summary>
    public static int HardValue(int face) => face is >= 0 and < Cards.Faces ? Math.Min(face + 1, 10) : 0;

    /// <summary>Writes a byte per lane with the two faces of one draw, the first in the high bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void DealTwoFaces(RandomWords words, int draw, int from, int to, byte* faces)
    {
        Debug.Assert(from % ByteWidth == 0 && to % ByteWidth == 0 && to <= Shoe.BlockRounds);
        var counters = Vector.Create((draw << Shoe.LaneBits) | from) + Vector<int>.Indices;
        for (var lane = from; lane < to; lane += ByteWidth)
        {
            var first = TwoFaces(words.At(counters));
            var second = TwoFaces(words.At(counters + Vector.Create(Width)));
            var third = TwoFaces(words.At(counters + Vector.Create(2 * Width)));
            var fourth = TwoFaces(words.At(counters + Vector.Create(3 * Width)));
            Narrow(first, second, third, fourth).Store(faces + lane);
            counters += Vector.Create(ByteWidth);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> TwoFaces(Vector<int> words)
    {
        var draws = From(words);
        var nextDraws = Chances(draws) * Cards.Faces;
        return (Faces(draws) << HandTransitions.FaceBits) | Faces(nextDraws);
    }
}
