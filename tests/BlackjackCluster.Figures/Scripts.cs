using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.Figures;

/// <summary>
/// What reporting costs a script in <c>bjc run</c>, in its own processor time. A machine's speed drifts by more than
/// that, so each script takes turns with a bare twin in the same process, and writes down the ratio of their times.
/// </summary>
internal static class Scripts
{
    private const string Loop = """
        import os, random, time
        from collections import defaultdict
        import numpy as np
        import bjc

        def train(env, Q, reports):
            began = time.process_time()
            for _ in range(2000):
                state, _ = env.reset()
                done = False
                while not done:
                    action = random.randrange(2) if random.random() < 0.2 else Q[state].argmax()
                    after, reward, done, _, _ = env.step(action)
                    target = reward + (0 if done else Q[after].max())
                    Q[state][action] += 0.01 * (target - Q[state][action])
                    state = after
                if reports:
                    run.report(Q, reward=reward)
            return time.process_time() - began

        run = bjc.init()
        twins = [(run.env(count=count), defaultdict(lambda: np.zeros(2)), count) for count in (False, True)]
        seconds = np.zeros(2)
        try:
            while True:
                seconds += [train(*twin) for twin in twins]
        finally:
            print(seconds[1] / seconds[0], file=open(os.environ["RATIOS"], "a"), flush=True)
        """;

    private const string Models = """
        import os, time
        from stable_baselines3 import DQN, PPO
        import bjc, torch._dynamo

        def make(count):
            envs = bjc.sb3.vec_env(run, 8, count=count)
            if run.params["model"] == "PPO":
                return PPO("MlpPolicy", envs, n_steps=128, batch_size=256)
            return DQN("MlpPolicy", envs, exploration_initial_eps=0.05)

        def take_turns(*_):
            global bare
            if model.num_timesteps > twin.num_timesteps:
                began = time.process_time()
                twin.learn(1024, reset_num_timesteps=False)
                bare += time.process_time() - began
            return True

        run = bjc.init()
        twin, model, bare = make(False), run.resume(make(True)), 0
        began = time.process_time()
        bjc.sb3.learn(model, run, take_turns)
        ratio = (time.process_time() - began - bare) / bare * twin.num_timesteps / model.num_timesteps
        print(ratio, file=open(os.environ["RATIOS"], "a"), flush=True)
        """;

    public static async Task ReportingAsync() =>
        Measure.Print(
            "a million episodes of Q-learning that each report, against a bare loop",
            await PercentMoreAsync(Loop, "gymnasium", "hands: 1e6"),
            "F1",
            "% more"
        );

    public static async Task StableBaselinesAsync()
    {
        foreach (var model in (string[])["PPO", "DQN"])
        {
            var costs = await PercentMoreAsync(Models, "vegas-s17", $"hands: 1e5, params: {{model: {model}}}");
            Measure.Print($"100,000 hands of {model} by bjc.sb3.learn, against model.learn", costs, "F1", "% more");
        }
    }

    private static async Task<IEnumerable<double>> PercentMoreAsync(string script, string rules, string entry)
    {
        using var lab = new Lab();
        lab.Variables["RATIOS"] = lab.PathOf("ratios");
        lab.Write("timed.py", script);
        var optimizer = $"{{method: timed, command: [python3, timed.py], {entry}}}";
        var sweep = lab.Write("trial.yaml", $"{{seeds: 1..3, rules: {rules}, optimizers: [{optimizer}]}}");
        await lab.RunAsync("run", sweep, "--threads", "1");
        return [.. File.ReadLines(lab.PathOf("ratios")).Select(ratio => 100 * (Convert.ToDouble(ratio, null) - 1))];
    }
}
