using System.Runtime.CompilerServices;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Game.Simulation.Waves;

namespace BlackjackCluster.Analysis.Betting;

/// <summary>The chance of ruin within one trial at a flat bet.</summary>
internal sealed record RuinPoint(double Bet, double Simulated, double? Exact);

/// <summary>
/// The paper's negative control: without card counting, no way of sizing bets can change the sign of the edge.
/// </summary>
internal sealed record NegativeControl(
    Oracle Oracle,
    long Seed,
    BetSearch Search,
    IReadOnlyList<StrategyResult> Strategies,
    IReadOnlyList<RuinPoint> Ruin,
    IReadOnlyList<Outcome> Outcomes
)
{
    private const int SearchStream = 0;
    private const int TrialsStream = 1;

    /// <summary>Each strategy has its own trials, and the simulated ruin curve uses the cards of them all.</summary>
    public static int RuinTrials => BetStrategy.All.Count * BetStrategy.Trials;

    public static NegativeControl Run(Rules rules, long seed, CancellationToken cancellation = default)
    {
        var oracle = Oracle.For(rules);
        var stream = RandomStream.For(seed, Purpose.Betting);
        var outcomes = OutcomeOdds.Of(oracle.Policy);
        var ruin = RuinOdds.Of(rules, outcomes, BetStrategy.Hands);
        var kernel = new RoundKernel(oracle.Cells);
        var table = SamplingTable.Of(oracle.Policy);
        var rounds = new double[BetStrategy.Hands];
        List<double> deepestLosses = [];
        List<StrategyResult> strategies = [];
        foreach (var strategy in BetStrategy.All)
        {
            var trials = new Trial[BetStrategy.Trials];
            for (var trial = 0; trial < trials.Length; trial++)
            {
                var cards = stream.Fork(TrialsStream).Fork(deepestLosses.Count);
                deepestLosses.Add(Deal(kernel, table, rules, cards, rounds));
                trials[trial] = strategy.Play(rounds);
            }

            var exactProfit = strategy.FlatBet * BetStrategy.Hands * oracle.Ev;
            var exactRuin = strategy.FlatBet is { } bet ? ExactRuin(bet) : null;
            strategies.Add(new StrategyResult(strategy, trials, exactProfit, exactRuin));
        }

        RuinPoint[] curve = [.. BetSearch.Grid.Select(bet => new RuinPoint(bet, SimulatedRuin(bet), ExactRuin(bet)))];
        var search = BetSearch.Run(oracle.Policy, stream.Fork(SearchStream), cancellation);
        return new NegativeControl(oracle, seed, search, strategies, curve, outcomes);

        double? ExactRuin(double bet) => ruin?.From(BetStrategy.Bankroll / bet);

        double SimulatedRuin(double bet) => deepestLosses.Average(loss => loss * bet >= BetStrategy.Bankroll ? 1.0 : 0);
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
        var won = 0.0;
        var lowest = 0.0;
        for (var round = 0; round < rounds.Length; round++)
        {
            rounds[round] = kernel.Play(ref player, Shoe.Of(cards, round)).Profit(rules);
            won += rounds[round];
            lowest = Math.Min(lowest, won);
        }

        return -lowest;
    }
}
