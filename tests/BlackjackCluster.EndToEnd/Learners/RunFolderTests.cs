using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Learners;

/// <summary>Each run has a process and a folder of its own, and what it writes or reports there comes back.</summary>
public sealed class RunFolderTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task No_run_meets_the_files_or_the_process_of_another_and_its_own_files_come_back()
    {
        await lab.UseLearnersAsync();
        await lab.RunAsync(
            "run",
            lab.WriteSweep("writer.py", "hands: 1000, params: {helper: [false, true]}", "1..3"),
            "--threads",
            "1"
        );

        Assert.All(lab.StoredRuns(), run => Assert.Equal(0, run.Curve[^1].Metrics[0].Value));
        var folders = Directory.GetDirectories(lab.PathOf("results/trial/files"));
        Assert.Equal(6, folders.Length);
        Assert.All(folders, folder =>
        {
            Assert.Equal($"seed {folder[^1]}", File.ReadAllText($"{folder}/models/here.txt"));
            Assert.False(File.Exists($"{folder}/writer.py"));
        });

        // Six runs and three helpers.
        Assert.Equal(9, Directory.GetFiles(lab.PathOf("pids")).Length);
        Assert.Empty(lab.LivingLearners());
    }

    [Fact]
    [Slow]
    public async Task A_log_is_whole_after_a_resume_even_one_that_the_script_keeps_open()
    {
        await lab.UseLearnersAsync();
        lab.Variables["BJC_TEST_OPEN_LOG"] = "1";
        await lab.RunAsync("run", lab.WriteSweep("writer.py", "hands: 500"));
        await lab.RunAsync("run", lab.WriteSweep("writer.py", "hands: 1200"));

        var folder = Directory.GetDirectories(lab.PathOf("results/trial/files")).Single();
        var generations = Enumerable.Range(1, 12).Select(number => $"{number}");
        Assert.Equal(generations, File.ReadAllLines($"{folder}/train.log"));
        Assert.Equal(generations, File.ReadAllLines($"{folder}/open.log"));
    }

    /// <summary>Generations are of 100 hands, so the first point after the start is that of the tenth.</summary>
    [Theory]
    [Slow]
    [InlineData("1ms")]
    [InlineData("600s")]
    public async Task Numbers_between_points_and_a_failed_runs_curve_are_kept_wherever_checkpoints_fall(string segment)
    {
        await lab.UseLearnersAsync();
        lab.Brake();
        lab.Write("segment.conf", $"bjc.segment = {segment}");
        var sweep = lab.WriteSweep("writer.py", "hands: 1e4, params: {fails_at: 12, unsound: true}");
        await lab.Start("run", sweep, "--hocon", "segment.conf").ExitAsync(1);

        var run = lab.StoredRuns().Single();
        Assert.EndsWith("the loss exploded", run.Failure, StringComparison.Ordinal);
        Assert.Equal([0, 1000], run.Curve.Select(point => point.Hands));
        Assert.Equal(
            [("found", 0, 0, 0), ("nan", 0, double.NaN, double.NaN), ("rare", 7, 7, 7), ("spike", 1, 1, 99)],
            run.Curve[^1].Metrics.Select(number => (number.Name, number.Value, number.Least, number.Greatest))
        );
        var folder = Directory.GetDirectories(lab.PathOf("results/trial/files")).Single();
        Assert.Equal(12, File.ReadAllLines($"{folder}/train.log").Length);
    }
}
