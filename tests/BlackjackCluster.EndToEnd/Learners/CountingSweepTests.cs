using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Learners;

[Slow]
public sealed class CountingSweepTests : IDisposable
{
    private const string Sweep = """
        name: trial
        rules: {decks: 2, max-hands: 2, exam-shoes: 64}
        optimizers:
          - {method: mine, command: [python3, counter.py], hands: 1.5e5}
          - {method: q-learning, hands: 1e6, batch: 5e4}
          - {method: cem, hands: 1e6, population: 10, hands-per-member: 5000}
        """;

    private readonly Lab lab = new();
    private readonly Coordinator coordinator;

    public CountingSweepTests() => coordinator = new Coordinator(lab);

    public void Dispose()
    {
        coordinator.Dispose();
        lab.Dispose();
    }

    [Fact]
    public async Task A_counting_sweep_gives_the_bytes_of_one_process_on_two_workers_that_are_killed()
    {
        await lab.UseLearnersAsync();
        lab.Variables["XDG_CACHE_HOME"] = lab.PathOf("cache");
        var sweep = lab.Write("trial.yaml", Sweep);
        lab.Brake();
        coordinator.Start();
        ChildProcess[] workers = [StartWorker(), StartWorker()];
        await coordinator.WorkersAsync(2);
        await lab.RunAsync("sweep", "submit", sweep, "--api", coordinator.Api, "--placement", "spread");

        foreach (var worker in workers)
        {
            await coordinator.ProgressAsync();
            worker.Kill();
            StartWorker();
        }

        lab.ReleaseBrake();
        await coordinator.StatusAsync("the sweep to finish", status => status.IsFinished);
        await lab.RunAsync("sweep", "export", Trial.Name, "--api", coordinator.Api, "--out", "exported");
        await lab.AssertSameAsFromScratchAsync("exported");

        Assert.Contains("Work waits: Solving the exam", string.Concat(workers.Select(worker => worker.Errors)));
        Assert.Single(Directory.GetFiles(lab.PathOf("exported/policies"), "*.yaml"));

        // The script is graded at the mark of 100,000 hands and at its end. Its other points have only its numbers.
        string[][] curves = [.. File.ReadLines(lab.PathOf("exported/curves.csv")).Select(line => line.Split(','))];
        var points = curves.Where(row => row.Contains("mine")).ToList();
        Assert.True(points.Count > 20);
        Assert.Equal(2, points.Count(row => row[Array.IndexOf(curves[0], "win")].Length > 0));
    }

    private ChildProcess StartWorker() => lab.StartWorker(coordinator.Address, null, "--allow-commands");
}
