namespace BlackjackCluster.Game.Simulation;

/// <summary>
/// What some rounds won, in half bets, with the player's naturals counted apart. Integers add in any order.
/// </summary>
internal readonly record struct RoundTotals(long Rounds, long Halves, long SquaredHalves, long Naturals)
{
    public static RoundTotals Natural { get; } = new(1, 0, 0, 1);

    public static RoundTotals Of(int halves) => new(1, halves, halves * halves, 0);

    /// <summary>The winnings of rounds that are counted elsewhere.</summary>
    public static RoundTotals Winnings(long halves, long squaredHalves) => new(0, halves, squaredHalves, 0);

    public static RoundTotals operator +(RoundTotals left, RoundTotals right) =>
        new(
            left.Rounds + right.Rounds,
            left.Halves + right.Halves,
            left.SquaredHalves + right.SquaredHalves,
            left.Naturals + right.Naturals
        );

    /// <summary>The winnings in bets.</summary>
    public double Profit(Rules rules) => Halves / 2.0 + Naturals * rules.Payout;

    public double Mean(Rules rules) => Profit(rules) / Rounds;

    /// <summary>The standard error of the mean, or NaN for a single round.</summary>
    public double StandardError(Rules rules)
    {
        var squares = SquaredHalves / 4.0 + Naturals * rules.Payout * rules.Payout;
        return Math.Sqrt(Math.Max(0, squares - Profit(rules) * Mean(rules)) / (Rounds - 1) / Rounds);
    }
}
