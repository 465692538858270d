using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Analysis.Shoes.Exams;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Learning;
using BlackjackCluster.Learning.Shoes;

namespace BlackjackCluster.Fingerprint;

/// <summary>Prints what the cards, the analyser, the learners and a small exam give on a finite shoe.</summary>
internal static class FiniteShoe
{
    private static readonly Dictionary<string, double> Small = new()
    {
        ["batch"] = 10_000,
        ["hands-per-member"] = 500,
        ["pairs"] = 2,
        ["hands-per-side"] = 2000,
    };

    public static void Print(ShoeRules rules)
    {
        var player = new CountingPlayer(CountingSystem.HiLo(BasicChart.For(rules)), rules);
        var dealt = ShoeSimulator.Run(rules, _ => player, rounds: 20_000, seed: 1, threads: 2);
        Line("dealt", dealt.Rounds, dealt.Mean(rules.Table), dealt.MeanBet);

        // These are eleven shoes in a batch, which fills the lanes of no vector width evenly.
        Line("removal", RemovalEffects.For(rules).Effects);
        Line("8,8 v 10", new ShoeAnalyser(rules.Table).Values(rules.FullShoe, [8, 8], 10).ToArray());

        foreach (var method in ShoeMethods.All)
            Console.WriteLine($"{rules} | {method.Name} | {HashAfterTraining(method, rules):x16}");

        // An emulator would take a minute over the exam's resplits.
        if (rules.Table.MaxHands <= 2)
        {
            var grade = new ExamCache(folder: null).Get(rules with { ExamShoes = 64 }).Grade(player);
            Line("exam", [.. grade.Metrics.Select(metric => metric.Value)]);
        }

        void Line(string name, params double[] values) =>
            Console.WriteLine($"{rules} | {name} | {string.Join(' ', values.Select(value => $"{value:R}"))}");
    }

    private static ulong HashAfterTraining(Method method, ShoeRules rules)
    {
        var settings = method
            .Parameters.Where(parameter => Small.ContainsKey(parameter.Name))
            .Aggregate(Settings.Defaults(method), (small, parameter) => small.With(parameter, Small[parameter.Name]));
        var optimizer = ShoeMethods.Create(settings, rules, BasicChart.For(rules), seed: 1);
        var tally = new Tally(optimizer.TallyLength);
        for (var generation = 0; generation < 2; generation++)
            optimizer.Advance(generation, tally);
        return optimizer.State.Save().Aggregate(0UL, (hash, next) => (hash + next) * 0x9E3779B97F4A7C15);
    }
}
