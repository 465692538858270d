using BlackjackCluster.Game;
using BlackjackCluster.Game.Simulation.Waves;
using BlackjackCluster.Game.Simulators;

namespace BlackjackCluster.Tests.Game;

public sealed class CellTableTests
{
    [Theory]
    [InlineData("vegas-s17", 4600, 2470)]
    [InlineData("vegas-h17", 4600, 2470)]
    [InlineData("s17-surrender", 4600, 2470)]
    [InlineData("s17-no-das", 2780, 1810)]
    [InlineData("h17-surrender", 4600, 2470)]
    [InlineData("peek=false", 4600, 2470)]
    [InlineData("resplit-aces=true", 4600, 2490)]
    [InlineData("gymnasium", 280, 280)]
    public void Named_rules_have_the_known_numbers_of_cells(string rules, int count, int reachable)
    {
        var cells = CellTable.For(Rules.Parse(rules));
        Assert.Equal((count, reachable), (cells.Count, cells.ReachableCount));
    }

    [Fact]
    public void The_number_of_cells_follows_from_the_rules() =>
        Assert.All(Samples.VariedRules.Except(Samples.GymnasiumRules), rules =>
        {
            // 28 totals and 10 pairs. A pair that may be split comes twice.
            var unsplit = (rules.MaxHands > 1 ? 48 : 38) * (rules.Surrender && rules.Doubling != Doubling.Any ? 3 : 2);
            var split = (48 * (rules.MaxHands - 1) + 38) * (rules.DoubleAfterSplit ? 2 : 1);
            Assert.Equal(10 * (unsplit + split), CellTable.For(rules).Count);
        });

    [Fact]
    public void Cells_file_rows_and_slots_are_each_numbered_once() => Assert.All(Samples.VariedRules, rules =>
        {
            var cells = CellTable.For(rules);
            int[] numbers = [.. Enumerable.Range(0, cells.Count)];
            Assert.True(numbers.SequenceEqual(numbers.Select(cell => cells.IndexOf(cells[cell]))));
            Assert.True(numbers.SequenceEqual(cells.FileOrder.Order()));

            int[] slots =
            [
                .. from cell in numbers
                from move in Enum.GetValues<Move>()
                where cells[cell].Allows(move)
                select cells.Slots.Of(cell)[(int)move],
            ];
            Assert.True(Enumerable.Range(0, cells.Slots.Count).SequenceEqual(slots.Order()));
            Assert.Equal(
                cells.Slots.ReachableCount - 1,
                slots.Take(numbers[..cells.ReachableCount].Sum(cell => int.PopCount(cells[cell].Mask))).Max()
            );
        });

    // The kernels match the plain simulator, which builds its cells from the cards and fails on one that is not
    // reachable.
    [Fact]
    public void Play_visits_every_reachable_kind_of_hand() =>
        Assert.All(Samples.VariedRules.Where(rules => !rules.HitsSoft17), rules =>
        {
            var cells = CellTable.For(rules);
            var table = SamplingTable.Of(Samples.Weighted(cells, move => move switch
                    {
                        Move.Split => 12,
                        Move.Hit => 8,
                        _ => 1,
                    }));
            var tally = Samples.NewTally(cells);
            HashSet<int> unseen = [.. Enumerable.Range(0, cells.ReachableCount / CellTable.Upcards)];
            for (var seed = 0; seed < 500 && unseen.Count > 0; seed++)
            {
                FastSimulator.For(cells).Play(table, Samples.Stream(seed), 0, 100_000, tally);
                unseen.ExceptWith(
                    Samples.Entries(tally).Select(entry => entry.Index / Moves.Count / CellTable.Upcards)
                );
            }

            Assert.Empty(unseen.Select(kind => cells.Kinds[kind]));
        });

    [Fact]
    public void A_cell_that_the_rules_lack_has_no_number()
    {
        var cells = CellTable.For(Rules.Default);
        var sixteen = new Cell { Total = 16, Upcard = 10 };

        Assert.InRange(cells.IndexOf(sixteen), 0, cells.ReachableCount - 1);
        Assert.InRange(
            cells.IndexOf(sixteen with { Total = 21, CanDouble = true }),
            cells.ReachableCount,
            cells.Count - 1
        );
        Assert.All(
            [
                sixteen with
                {
                    Upcard = 1,
                },
                sixteen with
                {
                    Upcard = 12,
                },
                sixteen with
                {
                    Total = 22,
                },
                sixteen with
                {
                    CanSplit = true,
                },
                sixteen with
                {
                    CanSurrender = true,
                },
            ],
            cell => Assert.Equal(-1, cells.IndexOf(cell))
        );
    }

    [Fact]
    public void A_number_or_move_out_of_range_is_never_taken_for_another()
    {
        var cells = CellTable.For(Rules.Default);
        Assert.Throws<ArgumentOutOfRangeException>(() => cells[-1]);
        Assert.Throws<ArgumentOutOfRangeException>(() => cells[cells.Count]);
        Assert.False(cells[0].Allows((Move)32));
    }
}
