using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Tests.Sweeps;

public sealed class OutsideFileVersionsTests
{
    [Theory]
    [InlineData("", "same", false)]
    [InlineData("", "edited", true)]
    [InlineData(", version: 1", "edited", false)]
    public void Stored_runs_that_read_two_versions_are_not_ranked_without_a_version(
        string more,
        string last,
        bool fails
    )
    {
        var sweep = new CommandLedger("", $"params: {{lr: [1, 2]}}{more}");
        sweep.Play(
            (_, row) =>
                row with
                {
                    OutsideFiles = [new OutsideFile { Name = "nets", Digest = sweep.Rows.Count == 0 ? "same" : last }],
                }
        );

        Assert.Equal(fails, new SweepLedger(sweep.Sweep, sweep.Rows).Failure is not null);
    }
}
