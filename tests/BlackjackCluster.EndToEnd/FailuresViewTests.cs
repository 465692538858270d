using BlackjackCluster.Server.Dashboard;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.EndToEnd;

public sealed class FailuresViewTests
{
    [Fact]
    public void Many_runs_with_one_cause_do_not_hide_a_later_cause()
    {
        var view = ViewOf(seed => seed <= 22 ? "Common" : "Rare");
        Assert.Equal(
            [("Common", "mine, seeds 1..22"), ("Rare", "mine, seed 23")],
            view.Causes.Select(cause => (cause.Message, cause.Runs))
        );
        Assert.Equal((23, 0), (view.Count, view.MoreCauses));
    }

    [Fact]
    public void The_causes_that_have_no_room_are_counted()
    {
        var view = ViewOf(seed => $"Cause {seed}");
        Assert.Equal((10, 13), (view.Causes.Count, view.MoreCauses));
    }

    private static FailuresView ViewOf(Func<long, string> causeOf)
    {
        var sweep = SweepFile.Parse("{seeds: 1..23, optimizers: [{method: mine, command: [x]}]}", "failing.yaml");
        return FailuresView.Of(
            new SweepResults(sweep, new FailedRuns(sweep, causeOf)),
            new ConfigLabels(sweep.Configs)
        );
    }

    private sealed class FailedRuns(Sweep sweep, Func<long, string> causeOf) : IStoredRuns
    {
        public IReadOnlyList<RunRow> Rows(Measure measure)
        {
            var (id, hands) = (sweep.Configs[0].Id, sweep.Configs[0].Hands);
            return [.. sweep.Seeds.Select(seed => RunRow.Of(id, seed, hands, Record(id, seed, hands), measure))];
        }

        public RunRecord Record(string config, long seed, long target) => new() { Failure = causeOf(seed) };

        public Checkpoint? Checkpoint(string config, long seed, long target) => null;
    }
}
