using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Tests.Sweeps;

public sealed class ShortLabelsTests
{
    [Fact]
    public void Texts_with_a_long_start_in_common_keep_their_ends() =>
        Assert.Equal(
            ["a-very…-layer-1/loss", "a-very…-layer-2/loss", "short"],
            ShortLabels.Apart(["a-very-long-network-layer-1/loss", "a-very-long-network-layer-2/loss", "short"], 20)
        );

    [Fact]
    public void Any_texts_that_differ_still_differ_and_fit()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            string[] texts = [.. Enumerable.Range(0, 8).Select(_ => MostlyAlike())];

            var labels = ShortLabels.Apart(texts, 12);

            Assert.Equal(texts.Distinct().Count(), labels.Distinct().Count());
            Assert.All(labels, label => Assert.InRange(label.Length, 0, 12));
        }

        string MostlyAlike() => string.Concat(random.GetItems("aaaaaaaaaaaaaaaaaaab".AsSpan(), random.Next(60)));
    }

    [Theory]
    [InlineData("[0.30000000000000004, 0.5]", "mine x=0.3", "mine x=0.5")]
    [InlineData("[0.123451111111111, 0.123459999999999]", "mine x=0.12345", "mine x=0.12346")]
    [InlineData("[[0.30000000000000004], [0.5]]", "mine x=[0.3]", "mine x=[0.5]")]
    [InlineData("[0.30000000000000004, 0.3]", "mine x=0.30000000000000004", "mine x=0.3")]
    public void A_configs_label_has_as_few_digits_as_tell_it_from_the_others(string values, string first, string second)
    {
        var sweep = SweepFile.Parse($"optimizers: [{{method: mine, command: [a], params: {{x: {values}}}}}]", "s.yaml");

        Assert.Equal([first, second], sweep.Configs.Select(new ConfigLabels(sweep.Configs).Of));
    }
}
