using System.Runtime.CompilerServices;

namespace BlackjackCluster.Analysis.Betting;

/// <summary>One bankroll's course.</summary>
/// <param name="Profit">What its bets won.</param>
/// <param name="Resets">The money that resets put in.</param>
/// <param name="Ruins">How often it was reset.</param>
internal sealed record Trial(double Profit, double Resets, int Ruins);

/// <summary>One of the paper's ways to size bets.</summary>
/// <param name="Name">In output.</param>
/// <param name="FlatBet">Null for 1% of the bankroll, held within the table's limits.</param>
internal sealed record BetStrategy(string Name, double? FlatBet)
{
    public const double Bankroll = 10_000;
    public const int Trials = 30;
    public const int Hands = 5000;

    public static IReadOnlyList<BetStrategy> All { get; } =
    [
        new("minimum", BetSearch.MinBet),
        new("middle", (BetSearch.MinBet + BetSearch.MaxBet) / 2),
        new("maximum", BetSearch.MaxBet),
        new("proportional", null),
    ];

    public string BetText => FlatBet is { } bet ? $"{bet}" : "1% of bankroll";

    /// <summary>Bets on each of these outcomes in turn. A bankroll at or below 0 is ruined, and is reset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Trial Play(ReadOnlySpan<double> outcomes)
    {
        var bankroll = Bankroll;
        var profit = 0.0;
        var resets = 0.0;
        var ruins = 0;
        foreach (var outcome in outcomes)
        {
            var won = outcome * (FlatBet ?? Math.Clamp(bankroll / 100, BetSearch.MinBet, BetSearch.MaxBet));
            profit += won;
            bankroll += won;
            if (bankroll > 0)
                continue;
            resets = resets + Bankroll - bankroll;
            bankroll = Bankroll;
            ruins++;
        }

        return new Trial(profit, resets, ruins);
    }
}
