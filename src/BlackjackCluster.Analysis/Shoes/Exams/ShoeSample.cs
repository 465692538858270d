using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Analysis.Shoes.Exams;

/// <summary>
/// Picks an exam's shoes from many rounds of basic strategy. The rounds are put in order of depth and then of the value
/// that the effects of removal predict, and picked at equal steps of importance. Deep and good shoes are the important
/// ones, since large bets make their values count for more.
/// </summary>
/// <remarks>
/// The rounds are too many to keep. So they are dealt twice: once to add up the importance in each narrow band of depth
/// and value, and once to pick, when each band's place in the order is known.
/// </remarks>
internal sealed class ShoeSample
{
    private const int RoundsPerPick = 4096;
    private const int Depths = 8;

    /// <summary>A band is this fraction of a unit wide.</summary>
    private const int BandsPerUnit = 10_000;

    /// <summary>Bands cover values this many of them either side of 0. The outermost take what lies beyond.</summary>
    private const int OutermostBand = 4000;

    private const int BandsPerDepth = 2 * OutermostBand + 1;

    private readonly ShoeGame game;
    private readonly ChartPlayer chart;
    private readonly int cards;
    private readonly int cardsDealt;
    private readonly double fullShoeValue;

    /// <summary>
    /// What a shoe of nothing but one rank would add to the value, if the effects of removal held that far.
    /// </summary>
    private readonly double[] valueOfRank;

    private ShoeSample(ShoeRules rules, Policy chart)
    {
        game = new ShoeGame(rules);
        this.chart = new ChartPlayer(chart);
        cards = rules.FullShoe.Total;
        cardsDealt = cards - rules.CardsAtShuffle;
        var removal = RemovalEffects.For(rules);
        fullShoeValue = removal.FullShoeValue;
        valueOfRank = [.. RemovalEffects.Centred(removal.Effects).Select(effect => -effect * (cards - 1))];
    }

    /// <summary>The picked shoes in order, with weights that add up to 1 and no values yet.</summary>
    public static ExamShoe[] Pick(
        ShoeRules rules,
        Policy chart,
        int count,
        RandomStream stream,
        CancellationToken cancellation
    )
    {
        var sample = new ShoeSample(rules, chart);
        var places = new long[Depths * BandsPerDepth + 1];
        sample.Deal(count, stream, (band, _) => places[band + 1] += Importance(band), cancellation);
        for (var band = 1; band < places.Length; band++)
            places[band] += places[band - 1];

        // Pick number i lies at i + 1/2 steps, and takes the round whose stretch of importance covers that place.
        var step = places[^1] / count;
        var picked = new ExamShoe[count];
        sample.Deal(count, stream, PickIfCovering, cancellation);
        var weights = picked.Sum(shoe => shoe.Weight);
        return [.. picked.Select(shoe => shoe with { Weight = shoe.Weight / weights })];

        void PickIfCovering(int band, ShoeCounts unseen)
        {
            var pick = (places[band] + step - 1 - step / 2) / step;
            places[band] += Importance(band);
            if (pick < count && pick * step + step / 2 < places[band])
                picked[pick] = new ExamShoe(Weight: 1.0 / Importance(band), Value: 0, unseen);
        }
    }

    /// <summary>
    /// (1 + clamp(400 value, 0, 7)) (1 + depth / 2), scaled to a whole number so that sums are exact.
    /// </summary>
    private static int Importance(int band)
    {
        const int One = BandsPerUnit / 400;
        var (depth, value) = Math.DivRem(band, BandsPerDepth);
        return (One + Math.Clamp(value - OutermostBand, 0, 7 * One)) * (2 + depth);
    }

    private int BandOf(in ShoeCounts unseen)
    {
        double sum = 0;
        for (var i = 0; i < Ranks.Count; i++)
            sum += valueOfRank[i] * unseen[i];
        var left = unseen.Total;
        var value = (int)Math.Floor((fullShoeValue + sum / left) * BandsPerUnit);
        var depth = (cards - left) * Depths / cardsDealt;
        return depth * BandsPerDepth + OutermostBand + Math.Clamp(value, -OutermostBand, OutermostBand);
    }

    private void Deal(int picks, RandomStream stream, Action<int, ShoeCounts> onRound, CancellationToken cancellation)
    {
        var player = new Watcher(this, onRound);
        for (long shoe = 0, rounds = 0; rounds < (long)picks * RoundsPerPick; shoe++)
        {
            cancellation.ThrowIfCancellationRequested();
            rounds += game.PlayShoe(ref player, stream, shoe).Rounds;
        }
    }

    /// <summary>Plays the chart, and reports the shoe at the start of each round.</summary>
    private readonly struct Watcher(ShoeSample sample, Action<int, ShoeCounts> onRound) : IShoePlayer
    {
        public int Bet(in ShoeView view)
        {
            onRound(sample.BandOf(view.Unseen), view.Unseen);
            return 1;
        }

        public bool Insures(in ShoeView view) => false;

        public Move Play(in ShoeView view) => sample.chart.Play(view);

        public void Settle(in RoundResult result) { }
    }
}
