using System.Diagnostics;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.Figures;

/// <summary>What the runner costs a Python learner. It needs a <c>python3</c> with the package and PyTorch.</summary>
internal static class Learners
{
    private const string Trivial = """
        import bjc

        class Agent:
            def __init__(self, run):
                self.envs = run.vector_env(10)
                self.envs.reset()

            def train(self):
                self.envs.step([0] * 10)

            def policy(self, observations, masks):
                return observations[:, 0] < 12

        bjc.serve(Agent)
        """;

    /// <summary>The DQN example, which notes its time in <c>train</c>. By hand it is a bare loop of a minute.</summary>
    private const string TimedDqn = """
        import os, sys, time
        import bjc, dqn

        class Agent(dqn.Agent):
            seconds = 0

            def train(self):
                began = time.monotonic()
                numbers = super().train()
                self.seconds += time.monotonic() - began
                with open(os.environ["TRAINING_SECONDS"], "w") as file:
                    print(self.seconds, file=file)
                return numbers

        if sys.argv[1:] == ["bare"]:
            agent = Agent(bjc.Run())
            while agent.seconds < 60:
                agent.train()
            print(agent.envs.hands)
        else:
            bjc.serve(Agent)
        """;

    public static async Task ShortRunsAsync()
    {
        await ShortRunsAsync("a trivial Python learner", Trivial);
        await ShortRunsAsync("one that imports PyTorch", $"import torch\n{Trivial}");
    }

    private static async Task ShortRunsAsync(string what, string script)
    {
        const int Runs = 1000;
        const string Entry = "{method: trivial, command: [python3, trivial.py], hands: 10}";
        var rates = await Measure.RepeatAsync(5, async () =>
        {
            using var lab = new Lab();
            lab.Write("trivial.py", script);
            var sweep = lab.Write("trial.yaml", $"{{seeds: 1..{Runs}, optimizers: [{Entry}]}}");
            return Runs / await SecondsAsync(lab, sweep);
        });
        Measure.Print($"{Runs:N0} runs of {what}, start to report", rates, "F0", "runs/s");
    }

    /// <summary>
    /// A sweep trains for as many hands as the bare loop. The machine's speed drifts by more than the two differ, so each
    /// one's whole time is divided by its own time in <c>train</c>.
    /// </summary>
    public static async Task OverheadAsync()
    {
        using var lab = new Lab();
        lab.Variables["OMP_NUM_THREADS"] = "1";
        lab.Variables["OPENBLAS_NUM_THREADS"] = "1";
        lab.Variables["TRAINING_SECONDS"] = lab.PathOf("seconds");
        await lab.RunAsync("init", "python-dqn");
        var clock = Stopwatch.StartNew();
        var bare = await lab.Launch("python3", [lab.Write("timed.py", TimedDqn), "bare"]).ExitAsync(0);
        var bareRatio = clock.Elapsed.TotalSeconds / TrainingSeconds();

        var entry = $"{{method: dqn, command: [python3, timed.py], files: [dqn.py], hands: {bare.Output}}}";
        var sweep = lab.Write("trial.yaml", $"{{seeds: 1, optimizers: [{entry}]}}");
        var sweptRatio = await SecondsAsync(lab, sweep) / TrainingSeconds();
        var cost = 100 * ((sweptRatio / bareRatio) - 1);
        Measure.Print("a minute of DQN in bjc run, start to report, against a bare loop", [cost], "F1", "% more");

        double TrainingSeconds() => Convert.ToDouble(File.ReadAllText(lab.PathOf("seconds")), null);
    }

    private static async Task<double> SecondsAsync(Lab lab, string sweep)
    {
        var run = await Measure.CommandAsync(lab, "run", sweep);
        Assert.False(File.Exists(lab.PathOf("results/trial/failures.csv")), "A run has failed.");
        return run.Seconds;
    }
}
