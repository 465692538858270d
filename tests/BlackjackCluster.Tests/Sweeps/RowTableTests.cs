using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.SweepFiles;
using BlackjackCluster.Tests.Reports;

namespace BlackjackCluster.Tests.Sweeps;

public sealed class RowTableTests
{
    [Theory]
    [InlineData(1000, 1000)]
    [InlineData(2000, 100)]
    [InlineData(500, 100)]
    [InlineData(50, null)]
    public void Rows_that_have_read_a_budget_count_under_it_alone(long budget, int? counted)
    {
        var sweep = SweepFile.Parse($"optimizers: [{{method: mine, command: [x], hands: {budget}}}]", "s");
        var store = new MemoryRuns();
        foreach (var (hands, tied) in new[] { (50, 1000), (100, 0), (500, 1000), (1000, 1000) })
        {
            var record = MadeUpRuns.Curve((hands, -0.1));
            record.TiedBudget = tied;
            store.Add(
                RunRow.Of(sweep.Configs[0].Id, 1, hands, record, sweep.Measure),
                new Checkpoint { Record = record }
            );
        }

        var results = new SweepResults(sweep, store);
        var run = results.Runs.Single();

        Assert.Equal(budget == 1000 ? 0 : 1, new SweepLedger(sweep, store.Rows(sweep.Measure)).DueCount);
        Assert.Equal(counted, results.Details(run)?.Hands);
        Assert.Equal(counted, results.Checkpoint(run)?.Record.Curve[0].Progress);
    }
}
