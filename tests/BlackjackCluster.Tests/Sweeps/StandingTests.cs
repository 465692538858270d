using System.Globalization;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Tests.Sweeps;

/// <summary>A command whose param is the size of its generations, and which scores better the more hands it plays.</summary>
public sealed class StandingTests
{
    [Fact]
    public void A_config_that_passes_its_budget_by_more_than_a_quarter_ranks_after_those_that_keep_to_it()
    {
        var ledger = new CommandLedger("", "params: {size: [1000, 1250, 1251, 9000]}").Play(Result);
        Assert.Equal([1, 0, 3, 2], ledger.Runs.BestFirst());
        Assert.Equal(
            [false, false, true, true],
            Enumerable.Range(0, 4).Select(config => ledger.Runs.StandingOf(config).OverBudget)
        );
    }

    [Fact]
    public void Halving_prunes_a_config_that_passes_its_rung()
    {
        var ledger = new CommandLedger("halving: {first: 100}", "params: {size: [100, 500]}").Play(Result);
        Assert.Equal([RunStatus.Finished, RunStatus.Pruned], [ledger.Runs.StatusOf(0), ledger.Runs.StatusOf(1)]);
    }

    [Fact]
    public void A_search_turns_away_from_configs_that_pass_their_budget()
    {
        var ledger = new CommandLedger("search: tpe", "params: {size: {log-integer: [10, 1e5], samples: 40}}").Play(
            Result
        );
        var late = ledger.SearchResults().Single().Trials.Skip(20);
        Assert.InRange(late.Count(trial => trial.OverBudget), 0, 9);
        Assert.False(ledger.Runs.StandingOf(ledger.Runs.BestFirst().First()).OverBudget);
    }

    [Fact]
    public void A_script_that_has_ended_by_itself_is_neither_pruned_nor_over_budget()
    {
        var ledger = new CommandLedger("halving: {first: 100, keep: 0.5}", "params: {end: [20, 200, 5000, 6000]}").Play(
            (config, row) =>
            {
                var end = (long)config.Settings.Find("end")!.Number;
                return end < 1000 ? row with { Reached = end, HasEnded = true, Score = -0.9 } : row;
            }
        );

        Assert.Equal([RunStatus.Finished, RunStatus.Finished], [ledger.Runs.StatusOf(0), ledger.Runs.StatusOf(1)]);
        Assert.Equal((0, false), (ledger.Runs.StandingOf(1).RungsShort, ledger.Runs.StandingOf(1).OverBudget));
        Assert.Contains(RunStatus.Pruned, new[] { ledger.Runs.StatusOf(2), ledger.Runs.StatusOf(3) });
    }

    private static RunRow Result(Config config, RunRow row)
    {
        var size = long.Parse(CommandLedger.Param(config, "size"), CultureInfo.InvariantCulture);
        var reached = (row.Progress + size - 1) / size * size;
        return row with { Reached = reached, Score = -10.0 / reached };
    }
}
