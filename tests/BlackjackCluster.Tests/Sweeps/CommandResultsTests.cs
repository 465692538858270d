using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;
using static BlackjackCluster.Tests.Sweeps.SweepFileTests;

namespace BlackjackCluster.Tests.Sweeps;

/// <summary>The results folder of a command whose one run failed after it had returned some numbers.</summary>
public sealed class CommandResultsTests : IDisposable
{
    private const string BuiltIn = "optimizers: [{method: reinforce, hands: 64}]";

    private readonly ScratchFolder folder = new();

    public CommandResultsTests()
    {
        var sweep = Parse("optimizers: [{method: dqn, command: [x], hands: 100}]");
        string[] names = ["=cmd", "a,b", "ev", "loss", "train_ev"];
        var metrics = names.Select((name, place) => new NamedNumber { Name = name, Value = place });
        var record = new RunRecord
        {
            Curve =
            {
                new ScorePoint(),
                new ScorePoint { Progress = 50, Metrics = { metrics } },
            },
            Failure = "=ValueError: \"no\",\n\e[2Jat line 3",
        };
        var store = new MemoryRuns();
        store.Add(new RunRow(sweep.Configs[0].Id, 1, 100, RowKind.Crashed), new Checkpoint { Record = record });
        folder.Export(new SweepResults(sweep, store));
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Returned_numbers_are_columns_of_the_curves_under_names_that_clash_with_none()
    {
        string[] columns = ["train_=cmd", "a,b", "train_train_ev", "loss", "train_ev"];
        var rows = folder.Rows("curves.csv").Select(row => string.Join('|', columns.Select(column => row[column])));
        Assert.Equal(["||||", "0|1|2|3|4"], rows);
    }

    [Fact]
    public void A_failure_has_its_cause_as_inert_text()
    {
        var row = Assert.Single(folder.Rows("failures.csv"));
        Assert.Equal(["dqn", "1", "'=ValueError: \"no\",\n [2Jat line 3"], [row["method"], row["seed"], row["cause"]]);
    }

    [Fact]
    public void A_later_export_removes_the_failures_but_no_file_of_the_users()
    {
        var own = folder["policies/mine-0123456789abcdef-1.csv"];
        File.WriteAllText(own, "");
        folder.Export(new MemoryRuns().Run(Parse(BuiltIn)));
        Assert.Equal([false, true], [File.Exists(folder["failures.csv"]), File.Exists(own)]);

        File.WriteAllText(folder["failures.csv"], "mine");
        folder.Export(new MemoryRuns().Run(Parse(BuiltIn)));
        Assert.Equal("mine", File.ReadAllText(folder["failures.csv"]));
    }
}
