using System.Runtime.CompilerServices;
using BlackjackCluster.Game;

namespace BlackjackCluster.Analysis;

/// <summary>The chance of ruin within one trial at a flat bet.</summary>
internal sealed record RuinPoint(double Bet, double Simulated, double? Exact);

/// <summary>The paper's negative control: without card counting, no way of sizing bets can change the sign of the edge.</summary>
internal sealed record BetControl(
    Oracle Oracle,
    long Seed,
    BetSearch Search,
    IReadOnlyList<StrategyResult> Strategies,
    IReadOnlyList<RuinPoint> Ruin,
    IReadOnlyList<Outcome> Outcomes
)
{
    /// <summary>Each strategy has its own trials, and the simulated ruin curve uses the cards of them all.</summary>
    public static int RuinTrials => BetStrategy.All.Count * BetStrategy.Trials;

    public static BetControl Run(Rules rules, long seed, CancellationToken cancellation = default)
    {
        var oracle = Oracle.For(rules);
        var stream = RandomStream.For(seed, Purpose.Betting);
        var outcomes = OutcomeOdds.Of(oracle.Policy);
        var ruin = RuinOdds.Of(rules, outcomes, BetStrategy.Hands);
        var (kernel, table) = (new RoundKernel(oracle.Cells), SamplingTable.Of(oracle.Policy));
        var rounds = new double[BetStrategy.Hands];
        List<double> deepestLosses = [];
        List<StrategyResult> strategies = [];
        foreach (var strategy in BetStrategy.All)
        {
            var trials = new Trial[BetStrategy.Trials];
            for (var trial = 0; trial < trials.Length; trial++)
            {
                deepestLosses.Add(Deal(kernel, table, rules, stream.Fork(1).Fork(deepestLosses.Count), rounds));
                trials[trial] = strategy.Play(rounds);
            }

            strategies.Add(
                new StrategyResult(
                    strategy,
                    trials,
                    strategy.FlatBet * BetStrategy.Hands * oracle.Ev,
                    strategy.FlatBet is { } bet ? ruin?.From(BetStrategy.Bankroll / bet) : null
                )
            );
        }

        RuinPoint[] curve =
        [
            .. BetSearch.Grid.Select(bet => new RuinPoint(
                bet,
                deepestLosses.Average(loss => loss * bet >= BetStrategy.Bankroll ? 1.0 : 0),
                ruin?.From(BetStrategy.Bankroll / bet)
            )),
        ];
        return new BetControl(
            oracle,
            seed,
            BetSearch.Run(oracle.Policy, stream.Fork(0), cancellation),
            strategies,
            curve,
            outcomes
        );
    }

    /// <summary>Sets what each round wins, and returns the most bets by which the player was ever behind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Deal(
        RoundKernel kernel,
        SamplingTable player,
        Rules rules,
        RandomStream cards,
        double[] rounds
    )
    {
        double won = 0,
            lowest = 0;
        for (var round = 0; round < rounds.Length; round++)
        {
            won += rounds[round] = kernel.Play(ref player, Shoe.Of(cards, round)).Profit(rules);
            lowest = Math.Min(lowest, won);
        }

        return -lowest;
    }
}
