using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Learning.Parameters;

namespace BlackjackCluster.Learning.Shoes;

/// <summary>
/// Counting systems as vectors θ: ten tags, where the bets start to rise and over how many counts, and an index for
/// insurance and for each of <see cref="Plays"/>. θ = 0 has tags of 0, and is the chart alone at a bet of 1.
/// </summary>
/// <remarks>
/// An index is worth a ten-thousandth of a bet a round, which the luck of all the other rounds would drown. So θ has
/// parts, and each is scored where it acts: the tags and bets on every round, and an index on the rounds that ask for
/// it.
/// </remarks>
internal sealed class SystemSpace
{
    public const int BettingPart = 0;
    public const int InsurancePart = 1;
    public const int FirstPlayPart = 2;

    private const int RampStart = Ranks.Count;
    private const int RampWidth = RampStart + 1;
    private const int FirstIndex = RampWidth + 1;

    /// <summary>
    /// An index starts at this count, on the chart's side. From here outward the chart alone decides.
    /// </summary>
    private const double FarthestIndex = 7;

    /// <summary>The counts by which 1 in θ moves an index.</summary>
    private const double IndexScale = 3;

    /// <summary>The largest standard deviation of the tags in θ.</summary>
    private const double LargestTagSize = 1.5;

    private readonly Policy chart;
    private readonly int level;

    public SystemSpace(ShoeRules rules, Policy chart, Settings settings)
    {
        Rules = rules;
        this.chart = chart;
        level = settings.Whole(Level);
        Plays = settings.IsOn(Searched) ? [] : [.. Candidates(chart)];
    }

    public static Parameter Level { get; } =
        Parameter.Whole("level", 2, 1, 10, "the largest tag of the system that is written");

    public static Parameter Searched { get; } =
        Parameter.Choice("plays", ["indices", "chart"], "search an index for each play, or keep to the chart");

    public ShoeRules Rules { get; }

    /// <summary>The plays whose indices are searched, each with the index at which it starts.</summary>
    public IReadOnlyList<IndexPlay> Plays { get; }

    public int Count => FirstIndex + 1 + Plays.Count;

    public int Parts => FirstPlayPart + Plays.Count;

    public static int PartOf(int place) => place < FirstIndex ? BettingPart : InsurancePart + place - FirstIndex;

    /// <summary>
    /// Only the direction of the tags matters. If they grew without bound, a perturbation would turn them by less and
    /// less, until the luck of the cards hid its effect.
    /// </summary>
    public static void LimitTags(float[] theta)
    {
        var tags = WholeTags.Standardised(theta.AsSpan(0, Ranks.Count));
        var size = WholeTags.MeanProduct(tags, [.. theta.AsSpan(0, Ranks.Count)]);
        for (var rank = 0; rank < Ranks.Count && size > LargestTagSize; rank++)
            theta[rank] = (float)(tags[rank] * LargestTagSize);
    }

    /// <summary>The system with real tags and counts, which a search plays.</summary>
    public CountingSystem Exact(float[] theta) =>
        SystemOf(theta, WholeTags.Standardised(theta.AsSpan(0, Ranks.Count)), count => count);

    /// <summary>The nearest system that a person could use, with small whole tags and whole counts.</summary>
    public CountingSystem Rounded(float[] theta)
    {
        var (tags, point) = WholeTags.Nearest(WholeTags.Standardised(theta.AsSpan(0, Ranks.Count)), level);
        return SystemOf(theta, tags, count => Math.Round(count / point) + 0.0);
    }

    /// <summary>
    /// Standing on a stiff hand, doubling and splitting tens against every upcard, and surrendering to a high one. Each
    /// gains as the count rises, or else the search leaves it to the chart. There must be no more than 128.
    /// </summary>
    private static IEnumerable<IndexPlay> Candidates(Policy chart)
    {
        IEnumerable<IndexPlay> hands =
        [
            .. Enumerable.Range(12, 5).Select(total => Hand(total, soft: false, Move.Stand, Move.Hit)),
            .. Enumerable.Range(8, 4).Select(total => Hand(total, soft: false, Move.DoubleDown, Move.Hit)),
            Hand(19, soft: true, Move.DoubleDown, Move.Stand),
            Hand(20, soft: false, Move.Split, Move.Stand) with
            {
                Pair = 10,
            },
            .. Enumerable.Range(14, 3).Select(total => Hand(total, soft: false, Move.Surrender, Move.Hit)),
        ];
        foreach (var hand in hands)
        {
            for (var upcard = hand.AtOrAbove == Move.Surrender ? 8 : Cards.Lowest; upcard <= Cards.Ace; upcard++)
            {
                var play = hand with { Upcard = upcard };
                var moves = CellsOf(play, chart.Cells)
                    .Where(cell => chart.Cells[cell].Pair == play.Pair)
                    .Select(chart.GreedyMove);
                foreach (var move in moves.Where(move => move == play.AtOrAbove || move == play.Below).Take(1))
                    yield return play with
                    {
                        Index = move == play.AtOrAbove ? -FarthestIndex : FarthestIndex,
                    };
            }
        }

        static IndexPlay Hand(int total, bool soft, Move atOrAbove, Move below) =>
            new(total, soft, Pair: 0, Upcard: 0, Index: 0, atOrAbove, below);
    }

    /// <summary>The cells that can occur in which a play applies.</summary>
    public static IEnumerable<int> CellsOf(IndexPlay play, CellTable cells) =>
        Enumerable
            .Range(0, cells.ReachableKinds)
            .Select(kind => CellTable.CellOf(kind, play.Upcard))
            .Where(cell => play.AppliesTo(cells[cell]));

    private CountingSystem SystemOf(float[] theta, double[] tags, Func<double, double> written)
    {
        // Of bets that start at one count, the largest holds.
        SortedDictionary<double, int> bets = [];
        for (var bet = 2; bet <= Rules.MaxBet; bet++)
        {
            var along = (bet - 2.0) / Math.Max(1, Rules.MaxBet - 2) - 0.5;
            bets[written(2 + theta[RampStart] + along * Math.Abs(2 + theta[RampWidth]))] = bet;
        }

        var insureFrom = FarthestIndex + IndexScale * theta[FirstIndex];
        List<IndexPlay> plays = [];
        foreach (var (place, play) in Plays.Index())
        {
            var index = play.Index + IndexScale * theta[FirstIndex + 1 + place];
            if (index / play.Index < 1)
                plays.Add(play with { Index = written(index) });
        }

        return new CountingSystem(
            new CardCount(tags),
            chart,
            [.. bets.Select(step => (step.Key, step.Value))],
            Rules.Insurance && insureFrom < FarthestIndex ? written(insureFrom) : double.PositiveInfinity,
            plays
        );
    }
}
