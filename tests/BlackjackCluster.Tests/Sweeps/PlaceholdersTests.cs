using BlackjackCluster.Game;
using BlackjackCluster.Sweeps.Learners;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Tests.Sweeps;

public sealed class PlaceholdersTests
{
    private const string Params = "{lr: 0.1, net.sizes: [[8, 4]], note: 'a b; ${seed}', fast: true}";

    [Theory]
    [InlineData("'--lr=${lr}', '${seed}-${seed}'", "--lr=0.1|7-7", "lr")]
    [InlineData("'${note}', '${net.sizes}'", "a b; ${seed}|[8, 4]", "net.sizes note")]
    [InlineData("'${HOME}', '$lr', '${lr'", "${HOME}|$lr|${lr", "")]
    [InlineData("'${args}'", "--fast=true|--lr=0.1|--net.sizes=[8, 4]|--note=a b; ${seed}", "fast lr net.sizes note")]
    public void Each_value_stays_within_one_argument_and_counts_as_read(string typed, string filled, string read)
    {
        var spec = SpecOf(typed);
        Assert.Equal(filled, string.Join('|', Placeholders.Filled(spec).Arguments.Skip(1)));
        Assert.Equal(read, string.Join(' ', Placeholders.ParamsIn(spec.Command)));
    }

    [Fact]
    public void All_params_cannot_be_part_of_one_argument() =>
        Assert.Contains("an item of its own", Assert.Throws<BadInputException>(() => SpecOf("'x ${args}'")).Message);

    private static RunSpec SpecOf(string arguments)
    {
        var text = $"optimizers: [{{method: mine, command: [learn, {arguments}], params: {Params}}}]";
        return RunSpec.Of(SweepFile.Parse(text, "trial").Configs[0], 7);
    }
}
