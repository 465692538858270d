using System.Runtime.CompilerServices;
using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Game.Simulation;

/// <summary>
/// The cards of one round, which every simulator reads alike. The player and the dealer draw from separate words,
/// so two policies that share a stream meet the same dealer whatever they do.
/// </summary>
internal readonly struct Shoe(RandomWords words, int lane)
{
    /// <summary>Each block of rounds has its own key, and a round's lane is its place in the block.</summary>
    public const int LaneBits = 10;
    public const int BlockRounds = 1 << LaneBits;

    /// <summary>The draw with the player's two cards.</summary>
    public const int PlayerDraw = 0;

    /// <summary>The draw with the dealer's two cards.</summary>
    public const int DealerDraw = 1;

    /// <summary>This draw and each later one serves a decision, or a split hand's second card.</summary>
    public const int FirstDecisionDraw = 2;

    /// <summary>The counter of the first word that holds dealers' later cards.</summary>
    public const int DealerWords = 1 << 30;

    /// <summary>Such a word has a byte for each of four rounds, and the byte has two tries.</summary>
    public const int RoundsPerWord = 4;

    private const int TriesPerByte = 2;
    private const int TryBits = 4;
    private const int TryMask = (1 << TryBits) - 1;

    public static Shoe Of(RandomStream stream, long round) =>
        new(stream.Words(round >> LaneBits), (int)(round & (BlockRounds - 1)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Draw At(int draw) => Draw.From(words.At((uint)((draw << LaneBits) | lane)));

    /// <summary>
    /// The dealer's next card. Each try reads four bits, of which 0, 14 and 15 are no card, so the 13 faces are exactly
    /// equally likely.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int DealerCard(ref int tries)
    {
        while (true)
        {
            var (wordNumber, tryInByte) = Math.DivRem((uint)tries++, TriesPerByte);
            var (column, byteInWord) = Math.DivRem((uint)lane, RoundsPerWord);
            var word = words.At(DealerWords | (wordNumber << LaneBits) | column);
            var shift = (byteInWord * TriesPerByte + tryInByte) * TryBits;
            var bits = (int)(word >> (int)shift) & TryMask;
            if (bits is >= 1 and <= Cards.Faces)
                return Cards.OfFace[bits - 1];
        }
    }
}
