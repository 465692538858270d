using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Simulation;
using static BlackjackCluster.Game.Simulation.HandTransitions;

namespace BlackjackCluster.Game.Stepping;

/// <summary>A round up to its first decision. The dealer has drawn too, so each hand can be paid as it ends.</summary>
/// <param name="State">The player's two cards, as a state of <see cref="HandTransitions"/>.</param>
/// <param name="UpcardIndex">The upcard less 2.</param>
/// <param name="DealerStrength">What the dealer ends with.</param>
internal readonly record struct Opening(ushort State, byte UpcardIndex, byte DealerStrength);

/// <summary>Consecutive rounds, of which the first is a multiple of <see cref="Count"/>.</summary>
[InlineArray(Count)]
internal struct Openings
{
    public const int Count = 16;

    private Opening first;
}

/// <summary>
/// Deals <see cref="Openings"/>. Their random words are hashed as vectors, and the dealer plays by a table over two of
/// the shoe's tries at once, which spares a mispredicted branch for each card.
/// </summary>
internal sealed class OpeningDealer
{
    /// <summary>A dealer's state is <c>total * 2 + soft</c> while drawing, and then this plus the strength.</summary>
    private const int Finished = 64;

    private const int TryBits = 4;
    private const int TryMask = (1 << TryBits) - 1;
    private const int TryPairs = 1 << (2 * TryBits);

    /// <summary>The words that hold one pair of tries for each of the rounds.</summary>
    private const int Columns = Openings.Count / Shoe.RoundsPerWord;

    private static readonly uint[] Lanes = [.. Enumerable.Range(0, Openings.Count).Select(lane => (uint)lane)];

    /// <summary>The counters of the dealers' first four pairs of tries, for the first rounds of a block.</summary>
    private static readonly uint[] TryCounters = Array.ConvertAll(Lanes, i =>
        Shoe.DealerWords | ((i / Columns) << Shoe.LaneBits) | (i % Columns)
    );

    private readonly Rules rules;
    private readonly int[] playerStates;
    private readonly byte[] dealerStates = new byte[1 << (2 * FaceBits)];
    private readonly byte[] afterTries = new byte[(Finished + Blackjack + 1) * TryPairs];

    public OpeningDealer(CellTable cells)
    {
        rules = cells.Rules;
        playerStates = For(cells).Opening;
        for (var first = 0; first < Cards.Faces; first++)
        {
            for (var second = 0; second < Cards.Faces; second++)
            {
                var state = AfterCard(AfterCard(0, Cards.OfFace[first]), Cards.OfFace[second]);
                dealerStates[At(first, second)] = (byte)(state == Finished + TwentyOne ? Finished + Blackjack : state);
            }
        }

        for (var index = 0; index < afterTries.Length; index++)
        {
            var afterFirst = AfterTry(index / TryPairs, index & TryMask);
            afterTries[index] = (byte)AfterTry(afterFirst, (index >> TryBits) & TryMask);
        }
    }

    /// <summary>Deals the rounds from <paramref name="firstLane"/> on, of the block that has these words.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Deal(RandomWords words, int firstLane, ref Openings openings)
    {
        Span<uint> players = stackalloc uint[Openings.Count];
        Span<uint> dealers = stackalloc uint[Openings.Count];
        Span<byte> tries = stackalloc byte[Openings.Count * sizeof(uint)];
        Hash(words, Lanes, (Shoe.PlayerDraw << Shoe.LaneBits) | firstLane, players);
        Hash(words, Lanes, (Shoe.DealerDraw << Shoe.LaneBits) | firstLane, dealers);
        Hash(words, TryCounters, firstLane / Shoe.RoundsPerWord, MemoryMarshal.Cast<byte, uint>(tries));
        ref var after = ref MemoryMarshal.GetArrayDataReference(afterTries);
        for (var round = 0; round < Openings.Count; round++)
        {
            var mine = Draw.From(players[round]);
            var theirs = Draw.From(dealers[round]);
            int dealer = dealerStates[At(theirs.Face, theirs.Next.Face)];
            dealer = After(ref after, dealer, tries[round]);
            dealer = After(ref after, dealer, tries[round + Openings.Count]);
            dealer = After(ref after, dealer, tries[round + 2 * Openings.Count]);
            dealer = After(ref after, dealer, tries[round + 3 * Openings.Count]);

            // Eight tries finish all but a few dealers in a thousand.
            var strength = dealer >= Finished ? dealer - Finished : PlayLongHand(words, firstLane + round);
            var state = playerStates[At(mine.Face, mine.Next.Face)];
            openings[round] = new Opening((ushort)state, (byte)(theirs.Card - Cards.Lowest), (byte)strength);
        }
    }

    /// <summary>The table has every state with every byte, so no bounds are checked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int After(ref byte afterTries, int state, byte tries) =>
        Unsafe.Add(ref afterTries, (uint)(state * TryPairs + tries));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Hash(RandomWords words, uint[] counters, int offset, Span<uint> hashed)
    {
        for (var i = 0; i < Openings.Count; i += Vector<uint>.Count)
            words.At(new Vector<uint>(counters, i) + Vector.Create((uint)offset)).CopyTo(hashed[i..]);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int PlayLongHand(RandomWords words, int lane) => Dealer.FinalStrength(new Shoe(words, lane), rules);

    /// <summary>Reads four bits as <see cref="Shoe.DealerCard"/> does.</summary>
    private int AfterTry(int state, int bits) =>
        bits is >= 1 and <= Cards.Faces ? AfterCard(state, Cards.OfFace[bits - 1]) : state;

    private int AfterCard(int state, int card)
    {
        if (state >= Finished)
            return state;
        var (total, soft) = Cards.Add(state / 2, state % 2 == 1, card);
        if (rules.DealerDraws(total, soft))
            return total * 2 + (soft ? 1 : 0);
        return Finished + (total > 21 ? DealerBust : Strength(total));
    }
}
