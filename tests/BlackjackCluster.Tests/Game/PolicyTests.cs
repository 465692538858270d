using BlackjackCluster.Game;
using BlackjackCluster.Game.Cells;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Game.Simulation.Waves;

namespace BlackjackCluster.Tests.Game;

public sealed class PolicyTests
{
    private static readonly CellTable Cells = CellTable.For(Rules.Parse("s17-surrender"));

    [Fact]
    public void Illegal_moves_and_improper_probabilities_are_refused()
    {
        Assert.Throws<ArgumentException>(() => Policy.FromMoves(Cells, _ => Move.Split));
        Assert.Throws<ArgumentException>(() => Policy.FromMoves(Cells, _ => (Move)9));
        Assert.Throws<ArgumentException>(() => Policy.FromProbabilities(Cells, (_, _) => 0.5));
        Assert.Throws<ArgumentException>(() => Policy.FromProbabilities(Cells, (_, _) => double.NaN));
        Assert.Throws<ArgumentException>(() => Policy.FromProbabilities(Cells, (_, move) => move switch
                {
                    Move.Stand => 2,
                    Move.Hit => -1,
                    _ => 0,
                }));
    }

    [Fact]
    public void The_greedy_move_is_the_likeliest_with_ties_to_the_first()
    {
        var policy = Samples.Weighted(Cells, move => move >= Move.DoubleDown ? 2 : 1);
        Assert.Equal(
            Samples.Preferring(Cells, Move.DoubleDown, Move.Split, Move.Surrender).Sha256(),
            policy.Greedy().Sha256()
        );
        Assert.NotEqual(policy.Sha256(), policy.Greedy().Sha256());
    }

    [Theory]
    [InlineData(0.1f)]
    [InlineData(3f)]
    [InlineData(500f)]
    public void Both_softmaxes_agree_with_the_formula_under_all_rules(float deviation) =>
        Assert.All(Samples.VariedRules.Where(rules => !rules.HitsSoft17), rules =>
        {
            var cells = CellTable.For(rules);
            var logits = Samples.Logits(cells, 1, deviation);
            var policy = Policy.FromLogits(cells, logits);
            var table = new SamplingTable(cells);
            table.SetSoftmax(logits);
            for (var cell = 0; cell < cells.ReachableCount; cell++)
            {
                double[] masked =
                [
                    .. cells
                        .Slots.Of(cell)
                        .ToArray()
                        .Select(slot => slot == SlotLayout.Illegal ? double.NegativeInfinity : logits[slot]),
                ];
                double top = masked.Max(),
                    sum = masked.Sum(logit => Math.Exp(logit - top)),
                    upTo = 0;
                for (var move = 0; move < SamplingTable.Planes; move++)
                {
                    var share = Math.Exp(masked[move] - top) / sum;
                    Assert.Equal(share, policy.Probability(cell, (Move)move), 1e-14);
                    Assert.Equal(
                        upTo += share,
                        (double)table.Thresholds[move * table.Stride + cell] / Draw.Certain,
                        1e-6
                    );
                }
            }
        });

    [Theory]
    [InlineData(float.NaN)]
    [InlineData(float.PositiveInfinity)]
    [InlineData(float.NegativeInfinity)]
    [InlineData(float.MaxValue)]
    [InlineData(float.MinValue)]
    [InlineData(30f)]
    public void Only_legal_moves_are_sampled_whatever_the_logits(float extreme) =>
        Assert.All(Samples.VariedRules.Where(rules => !rules.HitsSoft17), rules =>
        {
            var cells = CellTable.For(rules);
            var random = new Random(2);
            var table = new SamplingTable(cells);
            table.SetSoftmax([.. Samples.Logits(cells, 3, 4).Select(logit => random.Next(2) == 0 ? extreme : logit)]);
            AssertLegal(cells, table);
        });

    [Fact]
    public void Only_legal_moves_are_sampled_when_probabilities_fall_just_short_of_one()
    {
        var uniform = Samples.Uniform(Cells);
        AssertLegal(
            Cells,
            SamplingTable.Of(
                Policy.FromProbabilities(Cells, (cell, move) => uniform.Probability(Cells.IndexOf(cell), move) - 1e-10)
            )
        );
    }

    // The move can change only at a threshold, so these chances stand for all.
    private static void AssertLegal(CellTable cells, SamplingTable table)
    {
        for (var cell = 0; cell < cells.ReachableCount; cell++)
        {
            for (var plane = -1; plane < SamplingTable.Planes; plane++)
            {
                var chance =
                    plane < 0 ? 0 : Math.Clamp(table.Thresholds[plane * table.Stride + cell], 0, Draw.Certain - 1);
                if (!cells[cell].Allows(table.Choose(cell, chance)))
                    Assert.Fail($"{table.Choose(cell, chance)} is sampled in {cells[cell]}.");
            }
        }
    }
}
