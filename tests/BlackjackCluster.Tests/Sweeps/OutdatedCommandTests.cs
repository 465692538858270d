using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Tests.Sweeps;

/// <summary>Commands whose runs a store of format 2 holds, from before the environments were corrected.</summary>
public sealed class OutdatedCommandTests
{
    private const string Mine = "{method: mine, command: [x], hands: 1000, params: {size: 1}}";

    /// <summary>What bjc 1.0.0 gave <see cref="Mine"/>.</summary>
    private const string ReleasedId = "mine-c0bee2c9cb064507";

    [Fact]
    public void A_stored_file_keeps_its_old_ids_and_the_same_file_gets_new_ones_when_it_is_run_again()
    {
        var stored = SweepFile.ParseStored($"optimizers: [{Mine}]", "s");
        var again = SweepFile.Parse(stored.Text, "s");
        var asked = SweepFile.Parse($"environment-version: 1\n{stored.Text}", "s");

        Assert.Equal(ReleasedId, stored.Configs[0].Id);
        Assert.NotEqual(ReleasedId, again.Configs[0].Id);
        Assert.Equal(again.Configs[0].Id, SweepFile.ParseStored(again.Text, "s").Configs[0].Id);
        Assert.Equal(ReleasedId, SweepFile.Parse(asked.Text, "s").Configs[0].Id);
        Assert.Contains("they are not continued", Assert.Single(SweepChanges.Describe(stored, again)));
    }

    [Fact]
    public void Only_the_built_in_runs_of_an_unfinished_sweep_are_handed_out()
    {
        var sweep = SweepFile.ParseStored($"optimizers: [{Mine}, {{method: reinforce, hands: 64}}]", "s");
        var ledger = new SweepLedger(sweep, [new RunRow(ReleasedId, 1, 500, RowKind.Checkpoint, 0)]);

        Assert.True(ledger.TryTakeDue(out var run));
        Assert.Equal((1, 0, false), (run, ledger.DueCount, ledger.LacksOnlyOutdatedRuns));
        ledger.Record(new RunRow(sweep.Configs[1].Id, 1, ledger.Runs.Target(run), RowKind.Result, 0));
        Assert.Equal((true, false), (ledger.LacksOnlyOutdatedRuns, ledger.IsFinished));
    }

    /// <summary>The release chose by the gap alone, as the ledger does where no run passes its budget.</summary>
    [Fact]
    public void A_search_with_halving_leads_to_the_same_runs_although_they_passed_their_budgets()
    {
        const string Axis = "params: {size: {integer: [1, 99], samples: 20}}";
        const string Top = "search: tpe\nhalving: {first: 100}";
        var today = new CommandLedger(Top, Axis);
        var played = today.Play((config, row) => row with { Score = -1.0 / SizeOf(config) });

        var old = SweepFile.Parse(today.Sweep.Text.Replace("environment-version: 2", "environment-version: 1"), "s");
        var configs = played.Sweep.Configs.ToDictionary(config => config.Id);
        var rows = today.Rows.Select(row => AsStored(row, configs[row.Config]));
        var ledger = new SweepLedger(old, rows, proposesHere: true);

        Assert.True(ledger.IsFinished);
        Assert.Equal(played.Sweep.Configs.Select(SizeOf), ledger.Sweep.Configs.Select(SizeOf));

        RunRow AsStored(RunRow row, Config config) =>
            row with
            {
                Config = new Config(config.Problem, config.Settings, config.Hands, old.Configs[0].Command).Id,
                Reached = row.Progress * (SizeOf(config) > 50 ? 2 : 1),
            };
    }

    private static int SizeOf(Config config) => Convert.ToInt32(CommandLedger.Param(config, "size"), null);
}
