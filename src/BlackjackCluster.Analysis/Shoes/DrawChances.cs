using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;

namespace BlackjackCluster.Analysis.Shoes;

/// <summary>
/// The chance that a shoe's first cards are those of a set, in one given order. It is the same for every order: a
/// falling factorial for each rank, over one for the whole shoe. Each lane is a shoe.
/// </summary>
/// <remarks>
/// A split needs a signed sum of such chances, which is called the set's weight. Only the last factor differs, and it
/// depends on nothing but the set's size and its number of pair cards. Before any split, the weight is the chance.
/// </remarks>
internal sealed class DrawChances<T>
    where T : unmanaged, IDoubleLanes<T>
{
    /// <summary>A split's terms and the dealer's last card take at most this many cards besides a set.</summary>
    private const int FurtherCards = 9;

    private const int MostCards = CardSets.MostTotal + FurtherCards;

    /// <summary>For each rank, the cards of it that are left once 0, 1, 2 and so on are drawn.</summary>
    private readonly T[] left = new T[Ranks.Count * MostCards];

    /// <summary>One over the cards that are left once 0, 1, 2 and so on are drawn, or 0 if there are none.</summary>
    private readonly T[] perCardLeft = new T[MostCards];

    /// <summary>The ways to draw 0, 1, 2 and so on aces in order.</summary>
    private readonly T[] aceWays = new T[MostCards];

    /// <summary>One over the ways to draw 0, 1, 2 and so on cards in order.</summary>
    private readonly T[] perWay = new T[MostCards];

    /// <summary>For each index of <see cref="CardSets"/>, the ways to draw its cards in one order.</summary>
    private readonly LaneArray<T> ways = new(CardSets.Indices);

    /// <summary>
    /// What takes the place of <see cref="perWay"/> in a weight, by the set's pair cards and then its size.
    /// </summary>
    private readonly LaneArray<Factor> factors = new(MostCards * MostCards);

    private readonly LaneArray<T> wholeNumbers = new(byte.MaxValue + 1);
    private int pair;

    public DrawChances()
    {
        for (var number = 0; number <= byte.MaxValue; number++)
            wholeNumbers.Span[number] = number;
    }

    /// <summary>
    /// Takes a shoe of ten counts for each lane, for sets up to a total. Spare lanes repeat the last shoe.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<double[]> shoes, int mostTotal)
    {
        T cards = 0.0;
        for (var i = 0; i < Ranks.Count; i++)
        {
            T count = default;
            var lanes = MemoryMarshal.Cast<T, double>(new Span<T>(ref count));
            for (var lane = 0; lane < lanes.Length; lane++)
                lanes[lane] = shoes[Math.Min(lane, shoes.Length - 1)][i];
            cards += count;
            for (var drawn = 0; drawn < mostTotal / (i + 1) + FurtherCards; drawn++)
                left[i * MostCards + drawn] = T.IfAbove(count, drawn, count - drawn, 0.0);
        }

        (aceWays[0], perWay[0]) = (1.0, 1.0);
        for (var drawn = 0; drawn < mostTotal + FurtherCards - 1; drawn++)
        {
            perCardLeft[drawn] = T.IfAbove(cards, drawn + 0.5, 1.0 / (cards - drawn), 0.0);
            perWay[drawn + 1] = perWay[drawn] * perCardLeft[drawn];
            aceWays[drawn + 1] = aceWays[drawn] * left[drawn];
        }

        var products = ways.Span[..CardSets.Count(mostTotal)];
        var parents = CardSets.Parents;
        products[0] = 1.0;
        for (var index = 1; index < products.Length; index++)
        {
            var (parent, rank, held) = parents[index];
            products[index] = products[parent] * left[(rank - 1) * MostCards + held];
        }

        Weigh(mostTotal, Ranks.Ten, [1]);
    }

    /// <summary>
    /// Makes a set's weight a sum over j: <c>terms[j]</c> times the chance of the set and then j cards of the pair's
    /// rank.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(int mostTotal, int pair, ReadOnlySpan<int> terms)
    {
        this.pair = pair;
        var table = factors.Span;
        var pairsLeft = left.AsSpan((pair - 1) * MostCards, MostCards);
        for (var held = mostTotal / pair + 1; held >= 0; held--)
        {
            var mostSize = held + Math.Max(0, mostTotal - held * pair + pair);
            for (var size = Math.Min(mostSize, mostTotal + 1); size >= held; size--)
            {
                T sum = terms[^1];
                for (var j = terms.Length - 2; j >= 0; j--)
                    sum = terms[j] + pairsLeft[held + j] * perCardLeft[size + j] * sum;
                ref var factor = ref table[held * MostCards + size];
                factor.OfSet = perWay[size] * sum;
                factor.PairCardExtra = pairsLeft[held] * (table[(held + 1) * MostCards + size].OfSet - factor.OfSet);
            }
        }
    }

    public T Of(CardSet set) => ways.Span[set.Index] * (aceWays[set.Aces] * perWay[set.Size]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Weight(CardSet set)
    {
        var aces = set.Aces;
        var held = pair == Ranks.Ace ? aces : CardSets.Held[CardSets.Row(pair) + set.Index];
        return ways.Span[set.Index] * (aceWays[aces] * factors.Span[held * MostCards + set.Size].OfSet);
    }

    /// <summary>
    /// For some sets of one total, writes the weight of the set and one more card, added up over the ranks of that
    /// card. That needs no table of the larger sets: it is the set's own ways times the cards that are left.
    /// </summary>
    /// <param name="target">An entry for each index. Those from the lowest sum to its end are written.</param>
    /// <param name="lowestSum">The lowest sum of the cards other than aces.</param>
    /// <param name="total">The total of the sets.</param>
    /// <param name="halves">How much each rank counts, in halves.</param>
    /// <param name="halvesInSet">Those numbers, added up over the cards of each index.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WithNextCard(Span<T> target, int lowestSum, int total, byte[] halves, byte[] halvesInSet)
    {
        T halvesInShoe = 0.0;
        ref var numbers = ref MemoryMarshal.GetReference(wholeNumbers.Span);
        for (var i = 0; i < halves.Length; i++)
            halvesInShoe += Unsafe.Add(ref numbers, halves[i]) * left[i * MostCards];
        var halvesOfPair = Unsafe.Add(ref numbers, halves[pair - 1]);

        // Each table is checked once against the target's length, and then read unchecked.
        ref var products = ref MemoryMarshal.GetReference(ways.Span[..target.Length]);
        ref var sizes = ref MemoryMarshal.GetReference(CardSets.Sizes.AsSpan(0, target.Length));
        ref var held = ref MemoryMarshal.GetReference(CardSets.Held.AsSpan(CardSets.Row(pair), target.Length));
        ref var taken = ref MemoryMarshal.GetReference(halvesInSet.AsSpan(0, target.Length));
        ref var entries = ref MemoryMarshal.GetReference(target);
        ref var withOneMore = ref factors.Span[1];
        var stepOfAce = pair == Ranks.Ace ? MostCards + 1 : 1;
        var index = (nuint)CardSets.Count(lowestSum - 1);
        for (var aces = total - lowestSum; index < (nuint)target.Length; aces--)
        {
            ref var withAces = ref Unsafe.Add(ref withOneMore, aces * stepOfAce);
            var scale = 0.5 * aceWays[aces];
            var besidesAces = halvesInShoe - Unsafe.Add(ref numbers, halves[0] * aces);
            for (var end = (nuint)CardSets.Count(total - aces); index < end; index++)
            {
                var shape = (nuint)Unsafe.Add(ref held, index) * MostCards + Unsafe.Add(ref sizes, index);
                ref var factor = ref Unsafe.Add(ref withAces, shape);
                var cards = besidesAces - Unsafe.Add(ref numbers, (nuint)Unsafe.Add(ref taken, index));
                var lastCard = cards * factor.OfSet + halvesOfPair * factor.PairCardExtra;
                Unsafe.Add(ref entries, index) = scale * Unsafe.Add(ref products, index) * lastCard;
            }
        }
    }

    private struct Factor
    {
        public T OfSet;

        /// <summary>
        /// The pair cards that are left, times the change in the factor if the set's last card is one of them.
        /// </summary>
        public T PairCardExtra;
    }
}
