namespace BlackjackCluster.Game.Simulation;

/// <summary>
/// A random word read as a card's face (0 to 12), and the fraction that is left for a second face or a choice.
/// </summary>
internal readonly struct Draw(uint scaled)
{
    public const int ChanceBits = 28;

    /// <summary>A chance is uniform below this.</summary>
    public const int Certain = 1 << ChanceBits;

    public int Face => (int)(scaled >> ChanceBits);

    public int Card => Cards.OfFace[Face];

    public int Chance => (int)(scaled & (Certain - 1));

    public Draw Next => new((uint)Chance * Cards.Faces);

    public static Draw From(uint word) => new((word >> (32 - ChanceBits)) * Cards.Faces);
}
