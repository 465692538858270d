using System.Runtime.CompilerServices;

namespace BlackjackCluster.Game;

/// <summary>A random word read as a card's face (0 to 12), and the fraction that is left for a second face or a choice.</summary>
internal readonly struct Draw(uint scaled)
{
    public const int ChanceBits = 28;

    /// <summary>A chance is uniform below this.</summary>
    public const int Certain = 1 << ChanceBits;

    public int Face => (int)(scaled >> ChanceBits);

    public int Card => Cards.OfFace[Face];

    public int Chance => (int)(scaled & (Certain - 1));

    public Draw Next => new((uint)Chance * 13);

    public static Draw From(uint word) => new((word >> (32 - ChanceBits)) * 13);
}

/// <summary>
/// The cards of one round, which every simulator reads alike. The player and the dealer draw from separate words,
/// so two policies that share a stream meet the same dealer whatever they do.
/// </summary>
internal readonly struct Shoe(RandomWords words, int lane)
{
    /// <summary>Each block of rounds has its own key, and a round's lane is its place in the block.</summary>
    public const int LaneBits = 10,
        BlockRounds = 1 << LaneBits;

    /// <summary>Draw 0 holds the player's two cards, and draw 1 the dealer's. Each later one serves a decision or a split hand's second card.</summary>
    public const int PlayerDraw = 0,
        DealerDraw = 1,
        FirstDecisionDraw = 2;

    public const int DealerWords = 1 << 30;

    public static Shoe Of(RandomStream stream, long round) =>
        new(stream.Words(round >> LaneBits), (int)(round & (BlockRounds - 1)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Draw At(int draw) => Draw.From(words.At((uint)(draw << LaneBits | lane)));

    /// <summary>The dealer's next card. Each try reads four bits, of which 0, 14 and 15 are no card, so the 13 faces are exactly equally likely.</summary>
    public int DealerCard(ref int tries)
    {
        while (true)
        {
            var word = words.At((uint)(DealerWords | tries >> 1 << LaneBits | lane >> 2));
            var bits = (int)(word >> (lane & 3) * 8 + (tries++ & 1) * 4) & 15;
            if (bits is >= 1 and <= 13)
                return Cards.OfFace[bits - 1];
        }
    }
}
