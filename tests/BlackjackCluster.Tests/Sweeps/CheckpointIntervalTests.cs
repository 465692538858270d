using BlackjackCluster.Sweeps.Learners;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Tests.Sweeps;

public sealed class CheckpointIntervalTests
{
    [Theory]
    [InlineData(0, 30, 5)]
    [InlineData(30, 0.01, 5)]
    [InlineData(30, 20, 2000)]
    public void Only_two_slow_checkpoints_in_a_row_put_off_the_next(double earlier, double last, double expected)
    {
        var state = new LearnerState { EarlierSavingSeconds = earlier, SavingSeconds = last };
        Assert.Equal(expected, CheckpointInterval.Seconds(TimeSpan.FromSeconds(5), state, resumingSeconds: 0));
    }
}
