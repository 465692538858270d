using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Tests.Game;

namespace BlackjackCluster.Tests.Analysis.Shoes;

public sealed class LaneSolverTests
{
    private static readonly Rules Table = Rules.Parse("soft17=hit,resplit-aces=true,surrender=true");

    /// <summary>Eight unlike shoes, each with at least three cards of every rank.</summary>
    private static readonly ShoeCounts[] Shoes =
    [
        .. Enumerable
            .Range(0, 8)
            .Select(shoe =>
                ShoeCounts.Of([
                    .. Enumerable.Range(0, 10).Select(rank => 3 + Samples.Stream(shoe).Below(rank, 2 + 4 * shoe)),
                ])
            ),
    ];

    /// <summary>Without AVX-512 the runtime computes such vectors in parts, so this holds on every machine.</summary>
    [Fact]
    public void Every_width_gives_the_same_bits()
    {
        var expected = Bits(new LaneSolver<OneDouble>(Table));
        Assert.Equal(expected, Bits(new LaneSolver<NativeDoubles>(Table)));
        Assert.Equal(expected, Bits(new LaneSolver<Doubles512>(Table)));
    }

    [Fact]
    public void A_hand_alone_has_the_values_that_it_has_in_the_whole_shoe()
    {
        var (whole, alone) = (ShoeSolver.ForOne(Table), ShoeSolver.ForOne(Table));
        whole.SolveRounds([Shoes[1].ToDoubles()]);
        int[][] hands =
        [
            [2, 3],
            [1, 2],
            [1, 1, 5],
            [10, 6],
            [7, 7, 7],
            [1, 1],
            [2, 2],
            [8, 8],
            [10, 10],
        ];
        foreach (var hand in hands)
        {
            for (var upcard = Ranks.Ace; upcard <= Ranks.Ten; upcard++)
            {
                var (total, soft) = Ranks.Best(hand);
                var unseen = Shoes[1].Without([.. hand, upcard]).ToDoubles();
                var values =
                    CardSet.Of(hand).Pair == 0
                        ? alone.SolveHand([unseen], total, soft, upcard)[0]
                        : alone.SolvePair([unseen], hand[0], upcard, Table.MaxHands)[0];
                var expected = whole.Values(0, CardSet.Of(hand), upcard).ToArray();
                Assert.All(expected, (value, move) => Assert.Equal(value, values[move], tolerance: 1e-13));
            }
        }
    }

    [Fact]
    public void A_split_solved_again_has_the_value_of_the_lower_limit()
    {
        var solver = ShoeSolver.ForOne(Table);
        solver.SolvePair([Shoes[2].Without(8, 8, 6).ToDoubles()], 8, 6, mostHands: 4);
        foreach (var hands in new[] { 2, 3 })
        {
            var expected = new ShoeAnalyser(Table with { MaxHands = hands }).Values(Shoes[2], [8, 8], 6);
            Assert.Equal(expected.Of(Move.Split), solver.SolveSplitAgain(hands)[0]);
        }
    }

    [Fact]
    public void Insurance_is_worth_what_it_wins_where_it_pays()
    {
        // Under the one ace every hole card is a ten, so insurance wins a bet in one round of ten.
        var solver = ShoeSolver.ForOne(Table);
        solver.SolveRounds([ShoeCounts.Of(1, 0, 0, 0, 0, 0, 0, 0, 0, 9).ToDoubles()]);
        Assert.Equal(0.1, solver.InsuranceValue(0), tolerance: 1e-15);
        solver.SolveRounds([ShoeCounts.OfDecks(6).ToDoubles()]);
        Assert.Equal(0, solver.InsuranceValue(0));
    }

    private static List<long> Bits(ShoeSolver solver)
    {
        List<double> values = [];
        foreach (var batch in Shoes.Chunk(solver.Width))
        {
            solver.SolveRounds([.. batch.Select(shoe => shoe.ToDoubles())]);
            for (var lane = 0; lane < batch.Length; lane++)
                values.AddRange([solver.RoundValue(lane), .. solver.Values(lane, CardSet.Of(3, 3), Ranks.Ace)]);
        }

        return values.ConvertAll(BitConverter.DoubleToInt64Bits);
    }
}
