using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Tests.Sweeps;

/// <summary>Drives the ledger of one command, whose budget is 1,000 hands, with made-up rows.</summary>
internal sealed class CommandLedger(string top, string entry)
{
    public Sweep Sweep { get; } =
        SweepFile.Parse($"{top}\noptimizers: [{{method: mine, command: [x], hands: 1000, {entry}}}]", "test.yaml");

    public List<RunRow> Rows { get; } = [];

    public static string Param(Config config, string name) =>
        config.Settings.Values.Single(setting => setting.Parameter.Name == name).Value.Json;

    /// <summary>Plays runs until the sweep finishes or fails. <paramref name="result"/> amends each plain row.</summary>
    public SweepLedger Play(Func<Config, RunRow, RunRow> result)
    {
        var ledger = new SweepLedger(Sweep, Rows, proposesHere: true);
        while (ledger.Failure is null && ledger.TryTakeDue(out var run))
        {
            var config = ledger.Sweep.ConfigOf(run);
            var plain = new RunRow(config.Id, ledger.Sweep.SeedOf(run), ledger.Runs.Target(run), RowKind.Result, -0.5);
            Rows.Add(result(config, plain));
            ledger.Record(Rows[^1]);
            ledger.Searches.ProposeHere();
        }

        return ledger;
    }
}
