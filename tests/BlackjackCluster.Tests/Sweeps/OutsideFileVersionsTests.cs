using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Tests.Sweeps;

public sealed class OutsideFileVersionsTests
{
    [Theory]
    [InlineData('a', false)]
    [InlineData('b', true)]
    public void A_sweep_that_confirms_another_is_held_to_its_files(char digit, bool fails)
    {
        var first = new CommandLedger("", "params: {}").Play((_, row) => row with { OutsideFiles = [Nets('a')] });
        var winner = first.Sweep.Configs[0];
        var entry = new Entry(0, winner.Method, 1000, null, [], 1, true)
        {
            Command = first.OutsideFiles.Pinned(winner),
        };
        var text = SweepText.Filled(
            new SweepPlan("confirm", [winner.Problem], [101], winner.Problem.Rankings[0], [entry])
        );
        var confirming = new SweepLedger(SweepFile.Parse(text, "confirm.yaml"), []);

        Assert.Equal(winner.Id, confirming.Sweep.Configs[0].Id);
        Assert.Equal(!fails, confirming.OutsideFiles.Admit(confirming.Sweep.Configs[0], [Nets(digit)]));

        static OutsideFile Nets(char digit) => new() { Name = "/lab/a: b#.py", Digest = new string(digit, 64) };
    }

    [Theory]
    [InlineData("", "same", false)]
    [InlineData("", "edited", true)]
    [InlineData(", version: 1", "edited", false)]
    [InlineData(", version: 'sha256:0a'", "edited", true)]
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
