using BlackjackCluster.Learning.Optimizers;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Tests.Learning;

public sealed class PresetsTests
{
    [Theory]
    [InlineData("solve", "q-learning", 0.0005)]
    [InlineData("tuned", "q-learning", 0.0005)]
    [InlineData("tuned", "reinforce", 0.003)]
    [InlineData("tuned", "spsa", 0.05)]
    [InlineData("tuned", "cem", 0.05)]
    public void A_preset_comes_close_to_best_play_at_the_default_budget(string preset, string method, double gap)
    {
        var config = SweepFile.Load(preset).Configs.Single(config => config.Method.Name == method);
        Assert.Equal(Methods.Find(method)!.DefaultHands, config.Hands);
        Assert.InRange(
            new Trial(config.Settings, config.Shoe().Rules)
                .Scores(config.Hands, seeds: 3)
                .Average(score => score.EvGapGreedy),
            0,
            gap
        );
    }
}
