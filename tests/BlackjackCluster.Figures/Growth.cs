using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.Figures;

/// <summary>The time and peak memory of <c>bjc run</c> at a usual size, and at ten times it.</summary>
internal static class Growth
{
    private const string Reporter = """
        import bjc

        run = bjc.init()
        while True:
            run.report(loss=1 / (run.generation + 1))
        """;

    private const string Writer = """
        import bjc, random

        run = bjc.init()
        for number in range(50):
            open(f"{number}.bin", "wb").write(random.randbytes(100_000))
        run.report(loss=0)
        """;

    private const string OwnObjective = "rules: none, objective: {minimize: loss}";
    private const string Tiny = "method: reinforce, hands: 64";

    public static async Task SweepsAsync()
    {
        await TwiceAsync("reports of a script", 1_000_000, reports =>
            $"{OwnObjective}, optimizers: [{{method: mine, command: [python3, reporter.py], steps: {reports}}}]"
        );
        await TwiceAsync("runs that each return 5 MB in 50 files", 10, runs =>
            $"{OwnObjective}, seeds: 1..{runs}, optimizers: [{{method: mine, command: [python3, writer.py]}}]"
        );
        await TwiceAsync("contenders, each confirmed on ten seeds", 10, contenders =>
        {
            var entries = Listed(contenders, number =>
                $"{{method: q-learning, label: q{number}, hands: 1e4, exploration: {number}}}"
            );
            return $"seeds: 1..2, confirm: true, optimizers: {entries}";
        });
        await TwiceAsync("finite shoes, with exams of 256 shoes to solve", 4, shoes =>
        {
            var rules = Listed(shoes, number => $"{{decks: 6, penetration: {30 + number}%, exam-shoes: 256}}");
            return $"rules: {rules}, optimizers: [{{method: q-learning, hands: 1e5}}, {{method: reinforce, hands: 1e5}}]";
        });
        await TwiceAsync("rule sets of the infinite shoe", 50, count => ManyRules(count, first: 0));
        await TwiceAsync("trials of TPE", 500, trials =>
            $"search: tpe, optimizers: [{{{Tiny}, entropy: {{uniform: [0, 1]}}, "
            + $"learning-rate: {{log-uniform: [1e-3, 1], samples: {trials}}}}}]"
        );
        await TwiceAsync("samples of TPE among ten configs", 1000, samples =>
            $"search: tpe, optimizers: [{{{Tiny}, batch: {{integer: [1, 10], samples: {samples}}}}}]"
        );
    }

    public static async Task DeletedRuleSetsAsync()
    {
        using var lab = new Lab();
        using var coordinator = new Coordinator(lab, threads: 2).Start();
        for (var first = 0; first < 1000; first += 500)
        {
            await coordinator.SubmitAsync($"{{name: {Trial.Name}, {ManyRules(500, first)}}}");
            await coordinator.StatusAsync("the sweep to finish", status => status.IsFinished);
            await lab.RunAsync("sweep", "delete", Trial.Name, "--api", coordinator.Api);
        }

        var megabytes = coordinator.Process.PeakResidentBytes / 1e6;
        Measure.Print("a coordinator that has run and deleted 1,000 rule sets, at its peak", [megabytes], "F0", "MB");
    }

    private static string ManyRules(int count, int first) =>
        $"rules: {Listed(count, number => $"{{payout: {1 + (first + number) / 1000m}}}")}, optimizers: [{{{Tiny}}}]";

    private static string Listed(int count, Func<int, string> item) =>
        $"[{string.Join(", ", Enumerable.Range(1, count).Select(item))}]";

    private static async Task TwiceAsync(string what, int usual, Func<int, string> sweep)
    {
        foreach (var size in (int[])[usual, 10 * usual])
        {
            using var lab = new Lab();
            lab.Write("reporter.py", Reporter);
            lab.Write("writer.py", Writer);
            lab.Variables["XDG_CACHE_HOME"] = lab.PathOf("cache");
            var (seconds, peak) = await Measure.CommandAsync(lab, "run", lab.Write("trial.yaml", $"{{{sweep(size)}}}"));
            Assert.False(File.Exists(lab.PathOf("results/trial/failures.csv")), "A run has failed.");
            Console.WriteLine($"{size:N0} {what}: {seconds:F1} s, {peak:F0} MB");
        }
    }
}
