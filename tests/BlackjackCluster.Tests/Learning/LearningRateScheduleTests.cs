using BlackjackCluster.Learning.Optimizers;
using BlackjackCluster.Sweeps.SweepFiles;
using BlackjackCluster.Tests.Sweeps;

namespace BlackjackCluster.Tests.Learning;

public sealed class LearningRateScheduleTests
{
    [Theory]
    [InlineData("schedule=constant schedule-floor=0.3", 5000, 1)]
    [InlineData("schedule=linear", 250, 0.75)]
    [InlineData("schedule=linear schedule-floor=0.1", 5000, 0.1)]
    [InlineData("schedule=cosine", 250, 0.8535533905932737)]
    [InlineData("schedule=cosine", 900, 0.024471741852423234)]
    [InlineData("schedule=cosine", 2000, 0)]
    [InlineData("schedule=exponential", 1500, 0.3535533905932738)]
    [InlineData("schedule=step", 2999, 0.25)]
    [InlineData("schedule=inverse", 3000, 0.25)]
    [InlineData("schedule=inverse-sqrt", 3000, 0.5)]
    [InlineData("warmup-hands=100", 0, 0.1)]
    [InlineData("schedule=linear warmup-hands=100", 600, 0.5)]
    public void The_factor_follows_its_formula(string parameters, long hands, double expected)
    {
        var schedule = new LearningRateSchedule(Trial.Of($"reinforce schedule-hands=1000 {parameters}").Settings);
        Assert.Equal(expected, schedule.Factor(hands, batch: 10), 1e-14);
    }

    [Fact]
    public void A_schedule_that_has_reached_zero_stops_the_learning()
    {
        var trial = Trial.Of("reinforce learning-rate=0.1 schedule=linear schedule-hands=640");
        Assert.NotEqual(trial.After(9).CurrentPolicy().Sha256(), trial.After(10).CurrentPolicy().Sha256());
        Assert.Equal(trial.After(10).CurrentPolicy().Sha256(), trial.After(20).CurrentPolicy().Sha256());
    }

    [Fact]
    public void A_run_with_a_schedule_trains_on_as_from_scratch()
    {
        const string Text = "optimizers: [{method: reinforce, hands: 640, schedule: cosine, schedule-hands: 1000}]";
        var longer = SweepFileTests.Parse(Text.Replace("640", "1280"));
        var store = new MemoryRuns();
        store.Run(SweepFileTests.Parse(Text));
        var grown = store.Run(longer);
        var fresh = new MemoryRuns().Run(longer);
        Assert.Equal(
            fresh.Details(fresh.Runs.Single())!.PolicySha256,
            grown.Details(grown.Runs.Single())!.PolicySha256
        );
        Assert.Equal(20, store.GenerationsComputed);
    }

    [Fact]
    public void The_results_and_the_commented_sweep_name_every_parameter_of_a_schedule()
    {
        using var folder = new ScratchFolder();
        folder.Export(new MemoryRuns().Run(SweepFileTests.Parse("optimizers: [{method: reinforce, hands: 64}]")));
        var names = LearningRateSchedule.Parameters.Select(parameter => parameter.Name).ToList();
        var text = File.ReadAllText(folder["sweep.yaml"]);
        Assert.Empty(names.Except(folder.Rows("runs.csv")[0].Keys));
        Assert.All(names, name => Assert.Contains($"{name}:", text));
        Assert.All(names, name => Assert.Contains($" {name}:", Presets.Commented("paper")));
    }
}
