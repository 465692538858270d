using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Game.Simulation.Waves;
using BlackjackCluster.Game.Simulators;

namespace BlackjackCluster.Analysis.Betting;

/// <summary>The search for the best flat bet under best play. It sees dealt hands only, never the exact EV.</summary>
/// <param name="Sample">The hands on which every bet was scored.</param>
/// <param name="PaperProfits">
/// Profit per hand at each bet in one search of the paper's size, where each bet gets its own cards.
/// </param>
/// <param name="PaperPicks">How often each bet had the most profit, over <see cref="Repeats"/> such searches.</param>
internal sealed record BetSearch(
    SimulationResult Sample,
    IReadOnlyList<double> PaperProfits,
    IReadOnlyList<int> PaperPicks
)
{
    public const double MinBet = 1;
    public const double MaxBet = 100;
    public const int PaperHands = 2000;
    public const int Repeats = 200;

    /// <summary>The sign of the edge is settled once the sample is this many standard errors from 0.</summary>
    public const int SettlingErrors = 5;

    private const long FirstHands = 1 << 21;
    private const long MostHands = 1 << 30;

    public static IReadOnlyList<double> Grid { get; } =
    [.. Enumerable.Range(0, 20).Select(step => MinBet + (MaxBet - MinBet) * step / 19)];

    public bool IsSettled => Settles(Sample);

    /// <summary>All bets meet the same cards, so luck cannot favour one of them.</summary>
    public double BestBet => Grid.MaxBy(bet => bet * Sample.Ev);

    public static BetSearch Run(Policy policy, RandomStream stream, CancellationToken cancellation)
    {
        var table = SamplingTable.Of(policy);
        var sample = SampleUntilSettled(policy.Cells, table, stream.Fork(0), cancellation);
        var picks = new int[Grid.Count];
        double[] profits = [];
        for (var repeat = 1; repeat <= Repeats; repeat++)
        {
            profits = SearchAsThePaper(policy.Cells, table, stream.Fork(repeat));
            picks[Array.IndexOf(profits, profits.Max())]++;
        }

        return new BetSearch(sample, profits, picks);
    }

    /// <summary>The share of the paper-sized searches that miss the best bet for this exact EV.</summary>
    public double PaperWrongRate(double exactEv) => (double)(Repeats - PaperPicks[exactEv > 0 ? ^1 : 0]) / Repeats;

    private static SimulationResult SampleUntilSettled(
        CellTable cells,
        SamplingTable table,
        RandomStream cards,
        CancellationToken cancellation
    )
    {
        RoundTotals totals = default;

        // The sample doubles between looks, so there are too few looks for one to pass by luck.
        for (var target = FirstHands; ; target *= 2)
        {
            while (totals.Rounds < target)
            {
                totals += FastSimulator.For(cells).Play(table, cards, totals.Rounds, FirstHands);
                cancellation.ThrowIfCancellationRequested();
            }

            var sample = new SimulationResult(target, totals.Mean(cells.Rules), totals.StandardError(cells.Rules));
            if (Settles(sample) || target >= MostHands)
                return sample;
        }
    }

    private static double[] SearchAsThePaper(CellTable cells, SamplingTable table, RandomStream cards)
    {
        var profits = new double[Grid.Count];
        for (var place = 0; place < profits.Length; place++)
        {
            var totals = FastSimulator.For(cells).Play(table, cards.Fork(place), 0, PaperHands);
            profits[place] = Grid[place] * totals.Mean(cells.Rules);
        }

        return profits;
    }

    private static bool Settles(SimulationResult sample) =>
        Math.Abs(sample.Ev) >= SettlingErrors * sample.StandardError;
}
