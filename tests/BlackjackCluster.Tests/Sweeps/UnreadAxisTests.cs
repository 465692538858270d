using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Tests.Sweeps;

public sealed class UnreadAxisTests
{
    [Theory]
    [InlineData("", "epsilom: [1, 2, 3]", 2)]
    [InlineData("", "algo: [a, b], epsilom: [1, 2, 3]", 8)]
    [InlineData("search: tpe", "epsilom: {uniform: [0, 1], samples: 20}", 2)]
    [InlineData("search: tpe", "epsilom: {uniform: [0, 1], samples: 20}, lr: {uniform: [0, 1]}", 40)]
    [InlineData("halving: {first: 100}", "epsilom: [1, 2, 3]", 8)]
    public void An_axis_that_nothing_reads_fails_the_sweep_once_no_run_can_read_it(string top, string axes, int played)
    {
        var sweep = new CommandLedger($"seeds: 1..2\n{top}", $"params: {{{axes}}}");
        var ledger = sweep.Play((_, row) => Unread(row));

        Assert.Equal(played, sweep.Rows.Count);
        Assert.Contains("No run of mine reads the param 'epsilom'", ledger.Failure, StringComparison.Ordinal);
        Assert.Equal(ledger.Failure, new SweepLedger(sweep.Sweep, sweep.Rows, proposesHere: true).Failure);
    }

    [Fact]
    public void An_axis_that_only_the_last_configs_read_is_fine() =>
        AssertFinishes(
            new CommandLedger("", "params: {algo: [1, 2], epsilom: [1, 2]}").Play(
                (config, row) => CommandLedger.Param(config, "algo") == "2" ? row : Unread(row)
            )
        );

    [Fact]
    public void An_axis_that_is_first_read_after_the_rungs_is_fine() =>
        AssertFinishes(
            new CommandLedger("halving: {first: 100}", "params: {epsilom: [1, 2, 3]}").Play(
                (_, row) => row.Progress == 1000 ? row : Unread(row)
            )
        );

    [Fact]
    public void A_param_with_one_value_is_no_axis() =>
        AssertFinishes(new CommandLedger("", "params: {lr: [1, 2], epsilom: 1}").Play((_, row) => Unread(row)));

    [Fact]
    public void Runs_that_all_fail_are_not_blamed_on_an_axis() =>
        AssertFinishes(
            new CommandLedger("", "params: {epsilom: [1, 2]}").Play(
                (_, row) => Unread(row) with { Kind = RowKind.Crashed }
            )
        );

    private static RunRow Unread(RunRow row) => row with { UnreadParams = ["epsilom"] };

    private static void AssertFinishes(SweepLedger ledger) =>
        Assert.Equal((true, null), (ledger.IsFinished, ledger.Failure));
}
