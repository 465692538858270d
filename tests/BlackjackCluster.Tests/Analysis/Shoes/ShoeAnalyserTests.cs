using System.Globalization;
using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Game;
using static System.Double;

namespace BlackjackCluster.Tests.Analysis.Shoes;

/// <summary>
/// The figures were printed by Eric Farmer's analyser: github.com/possibly-wrong/blackjack, commit a1f7dbb.
/// </summary>
public sealed class ShoeAnalyserTests
{
    private const double Tolerance = 1e-12;

    /// <summary>The values are those of standing, hitting, doubling and splitting.</summary>
    private static readonly (string Rules, string Shoe, int[] Hand, int Upcard, double[] Values)[] FarmersHands =
    [
        (
            "vegas-s17",
            "4,4,4,4,4,4,4,4,4,16",
            [6, 10],
            10,
            [-0.542951853824502, -0.506929242578811, -1.01385848515762, NaN]
        ),
        ("vegas-s17", "4,4,4,4,4,4,4,4,4,16", [2, 4, 10], 10, [-0.544807737702501, -0.549086768758525, NaN, NaN]),
        (
            "vegas-s17",
            "4,4,4,4,4,4,4,4,4,16",
            [2, 10],
            4,
            [-0.211838882409986, -0.193955439349569, -0.387910878699137, NaN]
        ),
        (
            "vegas-s17",
            "4,4,4,4,4,4,4,4,4,16",
            [11, 7],
            11,
            [-0.101014601647809, -0.1083856045218, -0.357778420089469, NaN]
        ),
        (
            "vegas-s17",
            "4,4,4,4,4,4,4,4,4,16",
            [10, 10],
            6,
            [0.69740278971477, -0.845026577396465, -1.69005315479293, 0.363571294016351]
        ),
        (
            "max-hands=2",
            "24,24,24,24,24,24,24,24,24,96",
            [2, 2],
            7,
            [-0.474621441988361, -0.0888280842173399, -0.949242883976723, -0.00518731072051789]
        ),
        (
            "soft17=hit,max-hands=2,surrender=true",
            "8,8,8,8,8,8,8,8,8,32",
            [10, 10],
            6,
            [0.673274764453716, -0.850096132787187, -1.70019226557437, 0.537012556891861]
        ),
        (
            "max-hands=2",
            "3,4,1,2,1,2,3,0,3,7",
            [10, 10],
            6,
            [0.767289387150741, -0.748301275645131, -1.49660255129026, 0.541470800441389]
        ),
        (
            "soft17=hit,max-hands=2",
            "2,4,2,3,0,3,3,3,2,8",
            [2, 2],
            7,
            [-0.45901504829041, -0.0897369603209928, -0.918030096580821, 0.0588051589905138]
        ),
        (
            "vegas-s17",
            "6,4,3,4,6,6,5,3,3,0",
            [7, 7],
            8,
            [-0.700146194643349, 0.00691518491294263, -0.314331130460163, 0.0198331211851649]
        ),
        (
            "max-hands=2",
            "6,4,3,4,6,6,5,3,3,0",
            [9, 9],
            3,
            [-0.185729426500335, -0.545441119028173, -1.09088223805635, -0.0596377536663578]
        ),
    ];

    [Theory]
    [InlineData("vegas-s17", "4,4,4,4,4,4,4,4,4,16", 0.00181934306148423)]
    [InlineData("vegas-s17", "24,24,24,24,24,24,24,24,24,96", -0.00402870236115415)]
    [InlineData("max-hands=2", "8,8,8,8,8,8,8,8,8,32", -0.00223169932016063)]
    [InlineData("soft17=hit", "32,32,32,32,32,32,32,32,32,128", -0.00644553851919511)]
    [InlineData("soft17=hit,resplit-aces=true,surrender=true", "24,24,24,24,24,24,24,24,24,96", -0.00459001388215366)]
    [InlineData("double=9-11,das=false,surrender=true", "4,4,4,4,4,4,4,4,4,16", -0.000726070895826062)]
    [InlineData(
        "soft17=hit,double=10-11,das=false,max-hands=2,payout=1.2",
        "24,24,24,24,24,24,24,24,24,96",
        -0.0233429286041319
    )]
    [InlineData("double=9-11,max-hands=3,resplit-aces=true", "8,8,8,8,8,8,8,8,8,32", -0.00248673646581586)]
    [InlineData("max-hands=1", "32,32,32,32,32,32,32,32,32,128", -0.0100094588510971)]
    [InlineData("max-hands=2", "4,4,4,3,4,4,4,4,4,16", 0.00742390690158855)]
    [InlineData("vegas-s17", "0,2,3,2,1,3,2,2,0,11", 0.0110204125231777)]
    [InlineData("soft17=hit,resplit-aces=true,surrender=true", "0,2,3,2,1,3,2,2,0,11", 0.0111517241304618)]
    [InlineData("max-hands=2", "2,4,2,3,0,3,3,3,2,8", 0.00442068313675241)]
    [InlineData("soft17=hit,resplit-aces=true,surrender=true", "2,3,3,2,1,4,2,3,2,12", 0.0278491880616522)]
    [InlineData("max-hands=1", "6,4,3,4,6,6,5,3,3,0", 0.0497535339325985)]
    [InlineData("vegas-s17", "0,4,3,6,7,3,3,2,4,20", -0.023922482853789)]
    [InlineData("soft17=hit,resplit-aces=true,surrender=true", "16,20,16,15,18,16,17,18,9,55", -0.0263542818784792)]
    public void A_round_has_Farmers_value(string rules, string shoe, double value) =>
        Assert.Equal(value, new ShoeAnalyser(Rules.Parse(rules)).RoundValue(Shoe(shoe)), Tolerance);

    [Fact]
    public void A_hand_has_Farmers_values() => Assert.All(FarmersHands, row =>
        {
            var values = new ShoeAnalyser(Rules.Parse(row.Rules)).Values(Shoe(row.Shoe), row.Hand, row.Upcard);
            Assert.All(row.Values, (value, move) => Assert.Equal(value, values[move], Tolerance));
        });

    [Theory]
    [InlineData("vegas-s17", "4,0,3,0,0,0,0,6,0,10")]
    [InlineData("peek=false,surrender=true,resplit-aces=true", "5,0,0,0,3,0,0,6,0,10")]
    [InlineData("peek=false,soft17=hit,max-hands=3,payout=6:5", "2,0,0,4,0,5,0,0,0,11")]
    [InlineData("soft17=hit,double=10-11,max-hands=2,surrender=true", "3,4,0,0,0,0,0,0,5,8")]
    [InlineData("das=false,max-hands=3,resplit-aces=true", "4,0,0,0,0,4,4,0,0,9")]
    public void Every_deal_of_a_tiny_shoe_has_the_values_that_brute_force_finds(string text, string counts)
    {
        var (rules, shoe) = (Rules.Parse(text), Shoe(counts));
        var analyser = new ShoeAnalyser(rules);
        var ranks = Enumerable.Range(Ranks.Ace, Ranks.Count).Where(rank => shoe[rank - 1] > 0).ToArray();
        double round = 0;
        foreach (var upcard in ranks)
        {
            var bruteForce = new BruteForce(rules, shoe, upcard);
            foreach (var hand in ranks.SelectMany(_ => ranks, (first, second) => new[] { first, second }))
            {
                if (bruteForce.ChanceOf(hand) == 0)
                    continue;
                var expected = bruteForce.Values(hand);
                var values = analyser.Values(shoe, hand, upcard);
                Assert.All(expected, (value, move) => Assert.Equal(value, values[move], Tolerance));
                round += bruteForce.ChanceOf(hand) * bruteForce.BeforePeek(hand, expected.Max());
            }
        }

        Assert.Equal(round, analyser.RoundValue(shoe), Tolerance);
    }

    [Theory]
    [InlineData("4,4,4,4,4,4,4,4,4,16", new[] { 1, 11, 1, 1 }, 1, "The shoe holds 4 of rank A, too few")]
    [InlineData("4,4,4,4,4,4,4,4,4,16", new[] { 12, 2 }, 5, "12 is not a card")]
    [InlineData("4,4,4,4,4,4,4,4,4,16", new[] { 10, 10, 2 }, 5, "The hand 10, 10, 2 is bust, with 22.")]
    [InlineData("4,4,4,4,4,4,4,4,4,16", new[] { 10 }, 5, "A hand has at least two cards")]
    [InlineData("1,0,0,0,0,0,0,0,0,9", new[] { 10, 10 }, 1, "gives the dealer a blackjack")]
    [InlineData("4,4,4,0,0,0,0,0,0,1", new[] { 2, 2 }, 3, "can run out within a round")]
    [InlineData("4,4,4", new[] { 2, 2 }, 3, "A shoe is ten counts")]
    [InlineData("4,4,4,4,4,4,4,4,-1,16", new[] { 2, 2 }, 3, "The shoe has -1 cards of rank 9")]
    public void A_hand_that_cannot_be_played_is_refused(string shoe, int[] hand, int upcard, string message)
    {
        var analyser = new ShoeAnalyser(Rules.Default);
        Assert.Contains(
            message,
            Assert.Throws<BadInputException>(() => analyser.Values(Shoe(shoe), hand, upcard)).Message
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_batch_has_the_bits_of_its_shoes_alone(int threads)
    {
        var rules = Rules.Parse("max-hands=1");
        var shoes = Enumerable.Range(0, 19).Select(i => ShoeCounts.OfDecks(1 + i % 8).Without(1 + i % 10)).ToList();
        Assert.Equal(
            shoes.Select(new ShoeAnalyser(rules).RoundValue),
            ShoeAnalyser.RoundValues(rules, shoes, threads, TestContext.Current.CancellationToken)
        );
    }

    private static ShoeCounts Shoe(string counts) =>
        ShoeCounts.Of([.. counts.Split(',').Select(count => long.Parse(count, CultureInfo.InvariantCulture))]);
}
