using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Learning;
using BlackjackCluster.Learning.Optimizers;
using BlackjackCluster.Learning.ParameterSharing;
using BlackjackCluster.Sweeps.Runs;
using CsCheck;

namespace BlackjackCluster.Tests.Learning;

public sealed class QLearningTests
{
    [Theory]
    [InlineData("vegas-s17", "")]
    [InlineData("vegas-s17", "update=batch")]
    [InlineData("h17-surrender", "")]
    [InlineData("double=10-11,das=false,max-hands=2", "")]
    public void A_million_hands_nearly_solve_the_game(string rules, string settings)
    {
        var scores = (Trial.Of($"q-learning {settings}") with { Rules = Rules.Parse(rules) }).Scores(
            1_000_000,
            seeds: 3
        );
        Assert.InRange(scores.Average(score => score.AllCells.MatchRate), 0.975, 1);
        Assert.InRange(scores.Average(score => score.EvGapGreedy), 0, 0.0005);
        Assert.All(scores, score => Assert.Equal(score.Ev, score.EvGreedy));
    }

    [Theory]
    [InlineData("sharing=hands")]
    [InlineData("sharing=stands")]
    [InlineData("sharing=draws")]
    [InlineData("sharing=draws update=batch")]
    public void The_values_of_well_tried_moves_approach_the_true_ones(string settings)
    {
        // With so large a bonus every move is tried about as often.
        var trial = Trial.Of($"q-learning exploration=1000 {settings}");
        var (oracle, layout, arrays) = (
            Oracle.For(trial.Rules),
            SharedLayout.For(trial.Cells, trial.Settings.Kind(SharingChoice.OfValues)),
            new SavedArrays()
        );
        var values = new ActionValues(arrays, layout);
        arrays.Load(trial.After(4000).State.Save());

        var tried = (
            from cell in Enumerable.Range(0, trial.Cells.ReachableCount)
            from move in Enum.GetValues<Move>().Where(trial.Cells[cell].Allows)
            let entry = layout.Of(cell)[(int)move]
            where values.Visits[entry] >= 400 && !trial.Cells[cell].FromSplit
            group values.Means[entry] - oracle.Q(cell, move) by move
        ).ToList();
        Assert.Equal(4, tried.Count);
        Assert.All(tried, errors => Assert.InRange(errors.Average(Math.Abs), 0, 0.06));
        Assert.All(tried, errors => Assert.Equal(0, errors.Average(), 0.02));
    }

    [Fact]
    public void A_frozen_batch_of_one_target_or_with_no_recency_learns_what_single_steps_do() =>
        Gen.Select(Gen.Double[-8, 8].Array[1, 20].Array[1, 5], Gen.Double[0, 5])
            .Seeded()
            .Sample(
                (batches, recency) =>
                {
                    var layout = SharedLayout.For(CellTable.For(Rules.Default), Sharing.Draws);
                    var values = new ActionValues(new SavedArrays(), layout);
                    var targets = batches.SelectMany(batch => batch).ToArray();
                    foreach (var batch in batches)
                        values.Learn(0, batch.Length, batch.Sum(), 0);
                    var expected = 0.0;
                    foreach (var (before, target) in targets.Index())
                    {
                        values.Learn(1, 1, target, recency);
                        expected += (target - expected) * (recency + 1) / (recency + before + 1);
                    }

                    Assert.Equal(targets.Average(), values.Means[0], 1e-9);
                    Assert.Equal(expected, values.Means[1], 1e-9);
                },
                threads: 1
            );

    [Theory]
    [InlineData("q-learning")]
    [InlineData("q-learning sharing=none")]
    public void A_finished_run_keeps_under_100_KB(string settings)
    {
        var trial = Trial.Of(settings);
        Assert.InRange(
            StateDelta.Pack(trial.Untrained().State.Save(), trial.After(1000).State.Save()).Length,
            1,
            100_000
        );
    }
}
