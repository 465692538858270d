using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Analysis.Betting;

/// <summary>What the bet search finds among the rounds that start at one true count.</summary>
/// <param name="Count">
/// Hi-Lo's true count, rounded down. The lowest and the highest stand for all beyond them too.
/// </param>
/// <param name="Sample">Those rounds, at a bet of 1.</param>
/// <param name="BestBet">The bet with the most profit.</param>
/// <param name="GrowthBet">
/// The bet that grows <see cref="PositiveControl.Bankroll"/> fastest, by Kelly's criterion.
/// </param>
internal sealed record BetsFound(int Count, SimulationResult Sample, int BestBet, int GrowthBet);

/// <summary>
/// The paper's bet search on a finite shoe, once for each true count. It sees dealt hands only, and all bets meet the
/// same cards. A search that works must find a ramp here, where the <see cref="NegativeControl"/> finds the minimum.
/// </summary>
/// <param name="Rules">The rules. Play is by their basic chart, with no insurance.</param>
/// <param name="Seed">The seed of the cards.</param>
/// <param name="Rows">A row for each count that occurs, from the lowest.</param>
/// <param name="Flat">Other rounds, at a bet of 1.</param>
/// <param name="Best">The same other rounds, at each count's <see cref="BetsFound.BestBet"/>.</param>
/// <param name="Growth">The same, at each count's <see cref="BetsFound.GrowthBet"/>.</param>
internal sealed record PositiveControl(
    ShoeRules Rules,
    long Seed,
    IReadOnlyList<BetsFound> Rows,
    ShoeTotals Flat,
    ShoeTotals Best,
    ShoeTotals Growth
)
{
    public const int LowestCount = -3;
    public const int HighestCount = 6;
    public const long UsualHands = 20_000_000;

    private const int Counts = HighestCount - LowestCount + 1;

    /// <summary>A hundred of the largest bets, as in the paper.</summary>
    public double Bankroll => BankrollOf(Rules);

    public long Hands => Rows.Sum(row => row.Sample.Hands);

    /// <summary>Searches on at least this many hands, and tries what it finds on as many others.</summary>
    public static PositiveControl Run(
        ShoeRules rules,
        long seed,
        long hands = UsualHands,
        CancellationToken cancellation = default
    )
    {
        var stream = RandomStream.For(seed, Purpose.Betting);
        var chart = new ChartPlayer(BasicChart.For(rules));
        var searched = Deal(rules, chart, stream.Fork(0), hands, cancellation);
        var fresh = Deal(rules, chart, stream.Fork(1), hands, cancellation);
        List<BetsFound> rows =
        [
            .. searched
                .Index()
                .Where(at => at.Item.Rounds > 1)
                .Select(at => Search(rules, LowestCount + at.Index, at.Item)),
        ];
        return new PositiveControl(
            rules,
            seed,
            rows,
            Tried(_ => 1),
            Tried(row => row.BestBet),
            Tried(row => row.GrowthBet)
        );

        ShoeTotals Tried(Func<BetsFound, int> betOf)
        {
            ShoeTotals all = default;
            foreach (var (place, totals) in fresh.Index())
                all += AtBet(totals, rows.Find(row => row.Count == LowestCount + place) is { } row ? betOf(row) : 1);
            return all;
        }
    }

    private static double BankrollOf(ShoeRules rules) => BetStrategy.Bankroll / BetSearch.MaxBet * rules.MaxBet;

    private static BetsFound Search(ShoeRules rules, int count, ShoeTotals totals)
    {
        var (mean, deviation) = (totals.Mean(rules.Table), totals.Deviation(rules.Table));
        var bets = Enumerable.Range(1, rules.MaxBet).ToList();
        return new BetsFound(
            count,
            new SimulationResult(totals.Rounds, mean, totals.StandardError(rules.Table)),
            bets.MaxBy(bet => bet * mean),
            bets.MaxBy(bet => bet * mean - bet * bet * deviation * deviation / (2 * BankrollOf(rules)))
        );
    }

    /// <summary>A bet changes no card, so rounds at a bet of 1 tell what any other would have won.</summary>
    private static ShoeTotals AtBet(ShoeTotals unit, int bet) =>
        new(
            unit.Rounds,
            unit.Bets * bet,
            unit.Halves * bet,
            unit.Naturals * bet,
            unit.SquaredHalves * bet * bet,
            unit.SquaredNaturals * bet * bet,
            unit.HalvesTimesNaturals * bet * bet
        );

    private static ShoeTotals[] Deal(
        ShoeRules rules,
        ChartPlayer chart,
        RandomStream cards,
        long hands,
        CancellationToken cancellation
    )
    {
        var game = new ShoeGame(rules);
        var byCount = new ShoeTotals[Counts];
        var player = new Sorter(chart, byCount);
        for (long shoe = 0, dealt = 0; dealt < hands; shoe++)
        {
            cancellation.ThrowIfCancellationRequested();
            dealt += game.PlayShoe(ref player, cards, shoe).Rounds;
        }

        return byCount;
    }

    /// <summary>Bets 1, and adds each round to those of the count at which it began.</summary>
    private struct Sorter(ChartPlayer chart, ShoeTotals[] byCount) : IShoePlayer
    {
        private int place;

        public int Bet(in ShoeView view)
        {
            place =
                Math.Clamp((int)Math.Floor(CardCount.HiLo.Of(view.Unseen)), LowestCount, HighestCount) - LowestCount;
            return 1;
        }

        public readonly bool Insures(in ShoeView view) => false;

        public readonly Move Play(in ShoeView view) => chart.Play(view);

        public readonly void Settle(in RoundResult result) => byCount[place].Add(result);
    }
}
