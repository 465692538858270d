using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Analysis.Shoes;

/// <summary>
/// The chance that the dealer beats a standing player, for all of the player's sets of one total at once. Nearly all of
/// the analyser's time is spent here.
/// </summary>
/// <remarks>
/// Each hand on which the dealer draws has a layer, with an entry for every set that the player and the dealer can have
/// drawn between them. The entry is the chance of drawing that set and then losing, where a tie counts half. Since the
/// chance of the cards so far is part of it, an entry is a plain sum over the next card: of later layers' entries, and
/// of the sets' own chances where the dealer stops. A dealer who runs out of cards adds nothing, as if bust.
/// </remarks>
internal sealed class DealerRecursion<T>
    where T : unmanaged, IDoubleLanes<T>
{
    /// <summary>Every total below 17 fares alike.</summary>
    public const int LowestTotal = 16;

    /// <summary>
    /// Sets whose cards other than aces sum to this or less are too few to be worth a band for each sum.
    /// </summary>
    private const int LowestBand = 23;

    private readonly DrawChances<T> chances;

    /// <summary>The dealer's hands, each after all that it leads to.</summary>
    private readonly Layer[] layers;

    private readonly int[] startOfUpcard = new int[Ranks.Count + 1];

    /// <summary>All layers, in one array so that a term is an offset.</summary>
    private readonly LaneArray<T> entries;

    public DealerRecursion(Rules rules, DrawChances<T> chances)
    {
        this.chances = chances;
        Dictionary<(int HardTotal, bool Soft), int> starts = [];
        List<Layer> listed = [];
        var length = 0;
        for (var hardTotal = 16; hardTotal >= 1; hardTotal--)
        {
            foreach (var soft in (bool[])[false, true])
            {
                if (soft ? hardTotal > 11 || !rules.DealerDraws(hardTotal + 10, soft) : hardTotal == 1)
                    continue;
                listed.Add(LayerOf(hardTotal, soft, length, starts));
                starts.Add((hardTotal, soft), length);
                length += CardSets.Count(21 + hardTotal);
            }
        }

        layers = [.. listed];
        entries = new LaneArray<T>(length);
        for (var upcard = Ranks.Ace; upcard <= Ranks.Ten; upcard++)
            startOfUpcard[upcard] = starts[(upcard, upcard == Ranks.Ace)];
    }

    /// <summary>
    /// The last run's entries for a dealer who holds only this upcard. A blackjack is any 21 to them.
    /// </summary>
    public ReadOnlySpan<T> Losses(int upcard) => entries.Span[startOfUpcard[upcard]..];

    /// <summary>Fills the layers.</summary>
    /// <param name="drawn">The hard total of the player's part of each set.</param>
    /// <param name="drewAce">Whether to cover only the sets in which that part has an ace.</param>
    /// <param name="total">The total on which the player stands, from <see cref="LowestTotal"/> to 21.</param>
    /// <param name="upcard">An upcard that is already out of the shoe, or 0 if the upcard is part of each set.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int drawn, bool drewAce, int total, int upcard)
    {
        // An entry needs only those of the same or a higher sum. Going down the sums through all layers at once reads
        // an entry soon after it was written, while it is still in the cache.
        var all = entries.Span;
        for (var high = drawn + 16 - upcard; high >= 0; high = high > LowestBand ? high - 1 : -1)
        {
            var low = high > LowestBand ? high : 0;
            foreach (var layer in layers)
            {
                var setTotal = drawn + layer.HardTotal - upcard;
                if (layer.HardTotal < upcard || setTotal < low)
                    break;
                if (upcard == Ranks.Ace ? !layer.Soft && layer.HardTotal < 12 : layer.Soft && layer.HardTotal == upcard)
                    continue;

                // Each ace that is known to be in the set leaves less for the other cards.
                var aces = (drewAce ? 1 : 0) + (layer.Soft && upcard != Ranks.Ace ? 1 : 0);
                var highest = Math.Min(high, setTotal - aces);
                var target = all.Slice(layer.Start, CardSets.Count(highest));
                if (layer.StopsAgainst[total - LowestTotal] is var (halves, halvesInSet))
                    chances.WithNextCard(target, low, setTotal, halves, halvesInSet);
                else
                    target[Math.Min(target.Length, CardSets.Count(low - 1))..].Clear();
                if (layer.Draws.Length > 0)
                    Add(all, CardSets.Next, layer.Draws, target, CardSets.Count(low - 1));
            }
        }
    }

    /// <summary>
    /// Sorts the next cards into those that lead to the later layers, and those on which the dealer stops.
    /// </summary>
    private static Layer LayerOf(int hardTotal, bool soft, int start, Dictionary<(int, bool), int> laterStarts)
    {
        List<Term> draws = [];
        var finalTotals = new int[Ranks.Count];
        for (var rank = Ranks.Ace; rank <= Ranks.Ten; rank++)
        {
            var next = Ranks.Best(hardTotal + rank, soft || rank == Ranks.Ace);
            if (laterStarts.TryGetValue((hardTotal + rank, next.Soft), out var later))
                draws.Add(new Term(later, CardSets.Row(rank)));
            else if (next.Total <= 21)
                finalTotals[rank - 1] = next.Total;
        }

        return new Layer(hardTotal, soft, start, [.. draws], [.. Enumerable.Range(LowestTotal, 6).Select(Against)]);

        Stops? Against(int total)
        {
            var halves = Array.ConvertAll(finalTotals, final => (byte)(1 + Math.Sign(final - total)));
            return halves.Max() == 0 ? null : new Stops(halves, CardSets.CountCards(halves, total + hardTotal));
        }
    }

    /// <summary>
    /// Adds its terms to each entry from an index on. Eight entries at a time share the work of finding a term, and
    /// their additions overlap. Reads are unchecked, since a set with one more card is always in the later layer.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(Span<T> all, ushort[] next, Term[] terms, Span<T> target, int index)
    {
        ref var entries = ref MemoryMarshal.GetReference(all);
        ref var successors = ref MemoryMarshal.GetArrayDataReference(next);
        for (; index + 8 <= target.Length; index += 8)
        {
            var eight = target.Slice(index, 8);
            var (sum0, sum1, sum2, sum3) = (eight[0], eight[1], eight[2], eight[3]);
            var (sum4, sum5, sum6, sum7) = (eight[4], eight[5], eight[6], eight[7]);
            foreach (var term in terms)
            {
                ref var source = ref Unsafe.Add(ref entries, term.Source);
                ref var at = ref Unsafe.Add(ref successors, term.Row + index);
                sum0 += Read(ref source, ref at, 0);
                sum1 += Read(ref source, ref at, 1);
                sum2 += Read(ref source, ref at, 2);
                sum3 += Read(ref source, ref at, 3);
                sum4 += Read(ref source, ref at, 4);
                sum5 += Read(ref source, ref at, 5);
                sum6 += Read(ref source, ref at, 6);
                sum7 += Read(ref source, ref at, 7);
            }

            (eight[0], eight[1], eight[2], eight[3]) = (sum0, sum1, sum2, sum3);
            (eight[4], eight[5], eight[6], eight[7]) = (sum4, sum5, sum6, sum7);
        }

        for (; index < target.Length; index++)
        {
            var sum = target[index];
            foreach (var term in terms)
                sum += Read(ref Unsafe.Add(ref entries, term.Source), ref Unsafe.Add(ref successors, term.Row), index);
            target[index] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Read(ref T source, ref ushort successors, int offset) =>
        Unsafe.Add(ref source, (nuint)Unsafe.Add(ref successors, offset));

    /// <summary>
    /// A dealer's hand, where its entries start, and what its next card does against each total of the player.
    /// </summary>
    private sealed record Layer(int HardTotal, bool Soft, int Start, Term[] Draws, Stops?[] StopsAgainst);

    /// <summary>
    /// A card that leads to another layer: where that starts, and the card's row of <see cref="CardSets.Next"/>.
    /// </summary>
    private readonly record struct Term(nint Source, nint Row);

    /// <summary>The cards on which the dealer stops and does not lose.</summary>
    /// <param name="Halves">For each rank, 2 if it beats the player, 1 if it ties, and otherwise 0.</param>
    /// <param name="HalvesInSet">Those numbers, added up over the cards of each index.</param>
    private sealed record Stops(byte[] Halves, byte[] HalvesInSet);
}
