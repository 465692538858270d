using System.Numerics;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Game.Simulation.Waves;
using BlackjackCluster.Game.Simulators;
using BlackjackCluster.Learning;
using BlackjackCluster.Learning.Candidates;
using BlackjackCluster.Tests.Game;
using CsCheck;

namespace BlackjackCluster.Tests.Learning;

/// <summary>A candidate that is drawn piece by piece is the one that is drawn whole.</summary>
public sealed class CandidateTests
{
    private static readonly CellTable Cells = CellTable.For(Rules.Parse("resplit-aces=true,surrender=true"));
    private static readonly LogitTable Logits = new(Cells, Trial.Of("cem").Settings);
    private static readonly float[] Centre = Samples.Logits(Cells, 1, 1);
    private static readonly float[] Spread = Samples.Logits(Cells, 2, 2);

    private static readonly Gen<ICandidate> Candidates = Gen.Select(Gen.Bool, Gen.Int, Candidate);

    [Fact]
    public void Any_range_and_any_slot_have_the_values_of_the_whole() =>
        Gen.Select(Candidates, Gen.Int[0, 5000], Gen.Int[1, 700])
            .Seeded()
            .Sample(
                (candidate, first, count) =>
                {
                    var whole = new float[Centre.Length];
                    var part = new float[Centre.Length];
                    candidate.Fill(whole, 0, Logits.ReachableCount);
                    candidate.Fill(part, first, count);

                    Assert.Equal(whole.AsSpan(first, count), part.AsSpan(first, count));
                    Assert.Equal(
                        BitConverter.SingleToInt32Bits(whole[first]),
                        candidate.At(Vector.Create(first)).Words[0]
                    );
                },
                threads: 1
            );

    [Fact]
    public void A_rollout_that_draws_only_what_it_meets_has_the_same_score() =>
        Candidates
            .Seeded()
            .Sample(
                candidate =>
                {
                    var rollouts = new Rollouts(Cells, Logits, hands: 1500);
                    var tally = new Tally(1);
                    rollouts.Play(candidate, Samples.Stream(3), tally, 0);

                    var table = new SamplingTable(Cells);
                    candidate.Fill(rollouts.Candidate, 0, Logits.ReachableCount);
                    table.SetSoftmax(rollouts.Candidate);
                    var totals = FastSimulator.For(Cells).Play(table, Samples.Stream(3), 0, 1500);
                    Assert.Equal((totals.Naturals, totals.Halves), tally[0]);
                },
                threads: 1
            );

    [Theory]
    [InlineData(float.NaN)]
    [InlineData(float.PositiveInfinity)]
    [InlineData(float.NegativeInfinity)]
    public void An_overflow_that_only_split_hands_meet_is_divergence_and_spoils_no_later_rollout(float overflow)
    {
        // The last cells of each plane are of split hands, and no range of unsplit ones reaches them.
        float[] spoiled = [.. Centre];
        foreach (var group in Cells.Slots.ReachableGroups)
        {
            var untouched = Math.Min(Lanes.Padded(group.UnsplitCells), group.Cells);
            spoiled.AsSpan(group.FirstSlot + untouched, group.Cells - untouched).Fill(overflow);
        }

        var rollouts = new Rollouts(Cells, Logits, hands: 1500);
        var tally = new Tally(2);
        var sound = new PerturbedCandidate(Centre, 1, Samples.Stream(4));
        rollouts.Play(sound, Samples.Stream(3), tally, 0);
        Assert.Throws<DivergedException>(() =>
            rollouts.Play(new PerturbedCandidate(spoiled, 1, Samples.Stream(4)), Samples.Stream(3), tally, 1)
        );
        rollouts.Play(sound, Samples.Stream(3), tally, 1);
        Assert.Equal(tally[0], tally[1]);
    }

    private static ICandidate Candidate(bool gaussian, int seed) =>
        gaussian
            ? new GaussianCandidate(Centre, Spread, Samples.Stream(seed))
            : new PerturbedCandidate(Centre, 0.7f, Samples.Stream(seed));
}
