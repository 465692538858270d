using BlackjackCluster.Game;

namespace BlackjackCluster.Analysis.Shoes;

/// <summary>
/// How each card that leaves a full shoe changes the round's EV, and how well a count's tags follow that.
/// </summary>
/// <param name="FullShoeValue">The EV of a round from the full shoe.</param>
/// <param name="Effects">The change for one card of each rank, A to 10. Play is the best for each shoe.</param>
internal sealed record RemovalEffects(double FullShoeValue, double[] Effects)
{
    private static readonly double[] Deck = ShoeCounts.OfDecks(1).ToDoubles();

    public static RemovalEffects For(ShoeRules rules)
    {
        var full = rules.FullShoe;
        var shoes = Enumerable.Range(Ranks.Ace, Ranks.Count).Select(rank => full.Without(rank));
        var values = ShoeAnalyser.RoundValues(rules.Table, [full, .. shoes]);
        return new RemovalEffects(values[0], [.. values.Skip(1).Select(value => value - values[0])]);
    }

    /// <summary>
    /// The correlation of tags with the value of insurance, which only a ten lowers. NaN if all tags are equal.
    /// </summary>
    public static double InsuranceCorrelation(double[] tags) => Correlation(tags, [0, 0, 0, 0, 0, 0, 0, 0, 0, -1]);

    /// <summary>A number for each rank, less their mean over the cards of a deck.</summary>
    public static double[] Centred(double[] byRank)
    {
        var mean = byRank.Zip(Deck, (number, cards) => number * cards).Sum() / ShoeCounts.CardsInDeck;
        return [.. byRank.Select(number => number - mean)];
    }

    /// <summary>The covariance of two numbers for each rank, over the cards of a deck.</summary>
    public static double Covariance(double[] left, double[] right) =>
        Centred(left).Zip(Centred(right), Deck).Sum(rank => rank.First * rank.Second * rank.Third)
        / ShoeCounts.CardsInDeck;

    /// <summary>The correlation of tags with the effects. NaN if all tags are equal.</summary>
    public double BettingCorrelation(double[] tags) => Correlation(tags, Effects);

    private static double Correlation(double[] left, double[] right) =>
        Covariance(left, right) / Math.Sqrt(Covariance(left, left) * Covariance(right, right));
}
