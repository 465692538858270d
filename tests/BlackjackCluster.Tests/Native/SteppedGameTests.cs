using BlackjackCluster.Game;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Game.Simulators;
using BlackjackCluster.Game.Stepping;
using BlackjackCluster.Tests.Game;

namespace BlackjackCluster.Tests.Native;

public sealed class SteppedGameTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void It_matches_the_plain_simulator_round_for_round_under_all_rules(bool alwaysSplits)
    {
        var random = new Random(1);
        foreach (var rules in Samples.StudyRules.Concat(Samples.FurtherRules).Concat(Samples.GymnasiumRules))
            AssertMatch(
                CellTable.For(rules),
                alwaysSplits,
                random.Next(),
                random.NextInt64(1L << 40) * Openings.Count,
                400
            );
    }

    [Theory]
    [InlineData("h17-surrender")]
    [InlineData("max-hands=3,payout=6:5")]
    [InlineData("peek=false,resplit-aces=true,surrender=true")]
    [InlineData("gymnasium-natural")]
    public void It_matches_the_plain_simulator_through_rare_rounds(string rules) =>
        AssertMatch(CellTable.For(Rules.Parse(rules)), alwaysSplits: true, seed: 2, first: 0, episodes: 40_000);

    [Fact]
    public void No_decision_has_a_cell_of_a_round_that_ended_on_the_deal()
    {
        foreach (var rules in Samples.StudyRules.Concat(Samples.FurtherRules))
        {
            var cells = CellTable.For(rules);
            Assert.InRange(new SteppedGame(cells).EndedKind, cells.ReachableKinds, cells.Kinds.Length - 1);
        }
    }

    /// <summary>Both are asked about the same cells in the same order, and every round has the same result.</summary>
    private static void AssertMatch(CellTable cells, bool alwaysSplits, int seed, long first, int episodes)
    {
        var stream = Samples.Stream(seed);
        var game = new SteppedGame(cells);
        var seat = new Seat(stream) { NextRound = first };
        var player = new RecordingPlayer(cells, alwaysSplits, seed);
        var plainPlayer = new RecordingPlayer(cells, alwaysSplits, seed);
        var plain = new PlainSimulator(cells, plainPlayer);
        for (var episode = 0; episode < episodes; episode++)
        {
            game.Deal(ref seat);
            FinishedRounds played = default;
            var rewards = 0.0;
            while (seat.InRound)
            {
                var move = seat.Kind == game.EndedKind ? (Move)(episode % Moves.Count) : player.Choose(seat.Cell, 0);
                var step = game.Step(ref seat, move, ref played);
                Assert.True(step.HandOver || (step.Reward == 0 && seat.InRound));
                rewards += step.Reward;
            }

            var expected = plain.Play(stream, first + episode, 1);
            Assert.Equal(new FinishedRounds(1, expected.Halves, expected.Naturals), played);
            Assert.Equal(expected.Profit(cells.Rules), rewards);
            Assert.True(plainPlayer.Asked.SequenceEqual(player.Asked), $"{cells.Rules}, round {seat.NextRound - 1}");
            plainPlayer.Asked.Clear();
            player.Asked.Clear();
        }
    }

    private sealed class RecordingPlayer(CellTable cells, bool alwaysSplits, int seed) : IPlayer
    {
        private readonly Random random = new(seed);

        public List<int> Asked { get; } = [];

        public Move Choose(int cell, int chance)
        {
            Asked.Add(cell);
            var move = alwaysSplits ? Move.Split : (Move)random.Next(Moves.Count);
            while (!cells[cell].Allows(move))
                move = (Move)random.Next(Moves.Count);
            return move;
        }
    }
}
