using BlackjackCluster.Game;
using OxyPlot;

namespace BlackjackCluster.Reports.Drawing;

/// <summary>
/// Colours that colour-blind readers can tell apart: Okabe and Ito's for series, and ColorBrewer's YlOrBr for regret.
/// </summary>
internal static class Palette
{
    private static readonly OxyColor[] Series = Colors(
        0x0072B2,
        0xD55E00,
        0x009E73,
        0xCC79A7,
        0xE69F00,
        0x56B4E9,
        0x333333
    );
    private static readonly OxyColor[] Heat = Colors(0xFFFFE5, 0xFEE391, 0xFE9929, 0xCC4C02, 0x662506);
    private static readonly OxyColor[] OfMoves = Colors(0xF6EE9C, 0xFFFFFF, 0x8FCDF0, 0x5FC2A6, 0xE0AECA);

    public static int Count => Series.Length;

    public static OxyColor Ink { get; } = Color(0x1C2024);

    public static OxyColor Faint { get; } = Color(0x6B737B);

    public static OxyColor Rule { get; } = Color(0xD8DCE0);

    public static OxyColor Wash { get; } = Color(0xECEEF0);

    public static OxyColor Of(int series) => Series[series % Series.Length];

    public static OxyColor Of(Move move) => OfMoves[(int)move];

    /// <summary>From light at 0 to dark at 1.</summary>
    public static OxyColor OfHeat(double share)
    {
        var place = Math.Clamp(share, 0, 1) * (Heat.Length - 1);
        var below = Math.Min((int)place, Heat.Length - 2);
        return OxyColor.Interpolate(Heat[below], Heat[below + 1], place - below);
    }

    /// <summary>The colour of text that can be read on <see cref="OfHeat"/>.</summary>
    public static OxyColor InkOnHeat(double share) => share > 0.66 ? OxyColors.White : Ink;

    public static OxyColor Light(this OxyColor color, byte opacity = 50) => OxyColor.FromAColor(opacity, color);

    private static OxyColor Color(uint rgb) => OxyColor.FromUInt32(0xFF000000 | rgb);

    private static OxyColor[] Colors(params uint[] rgbs) => Array.ConvertAll(rgbs, Color);
}
