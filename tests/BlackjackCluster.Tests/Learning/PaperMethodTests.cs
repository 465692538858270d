using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Learning;

namespace BlackjackCluster.Tests.Learning;

public sealed class PaperMethodTests
{
    private const int Seeds = 3;

    [Theory]
    [InlineData("reinforce", "1b6531f0f71f6deb1a05e9b995c1dd42358139c4006ca3d097ee030a90858f5f")]
    [InlineData("spsa", "50bbf5fdf28fbff554daf2e2e24722d682460b4f401e015a9c5c81de54cb71d7")]
    [InlineData("cem", "8dfd496a2d50b10a918b390a6b01e804f05e8a34a85bb0c1b30f8506adb81e02")]
    public void The_defaults_give_the_policy_that_they_always_gave(string method, string sha256) =>
        Assert.Equal(
            sha256,
            Convert.ToHexStringLower(Training.Train(method, Rules.Default, 100_000, seed: 1).Sha256())
        );

    /// <summary>Each band is the mean and standard deviation over seeds of a separate implementation.</summary>
    [Theory]
    [InlineData("reinforce", -0.0371, 0.0006, -0.0129, 0.0010, 0.473, 0.007, 0.250, 0.005)]
    [InlineData("spsa", -0.443, 0.006, -0.38, 0.03, 0.398, 0.008, 0.301, 0.005)]
    [InlineData("cem", -0.345, 0.027, -0.31, 0.04, 0.399, 0.012, 0.301, 0.009)]
    public void The_defaults_land_in_the_reference_bands(
        string method,
        double ev,
        double evSd,
        double greedy,
        double greedySd,
        double amr,
        double amrSd,
        double regret,
        double regretSd
    )
    {
        var trial = Trial.Of(method);
        var scores = trial.Scores(trial.Settings.Method.DefaultHands, Seeds);
        Within(ev, evSd, score => score.Ev);
        Within(greedy, greedySd, score => score.EvGreedy);
        Within(amr, amrSd, score => score.AllCells.MatchRate);
        Within(regret, regretSd, score => score.AllCells.MeanRegret);

        void Within(double mean, double deviation, Func<PolicyScore, double> metric) =>
            Assert.Equal(mean, scores.Average(metric), 3.5 * deviation / Math.Sqrt(Seeds));
    }
}
