using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Learning;
using BlackjackCluster.Sweeps;
using static BlackjackCluster.Reports.Numbers;

namespace BlackjackCluster.Reports;

/// <summary>What the report of the paper's own study adds. The published figures are those of K. Song, arXiv:2603.18642.</summary>
internal static class PaperSections
{
    private const long Seed = 1,
        VariantHands = 1 << 21;
    private const double PublishedOracleEv = -0.00161;

    private static readonly Optimizer[] Optimizers =
    [
        new("reinforce", -0.04688, 0.04526, 0.4637, 0.25685, 2.96262, 116_672),
        new("spsa", -0.41750, 0.41589, 0.3863, 0.30709, 2.93918, null),
        new("cem", -0.33030, 0.32869, 0.3946, 0.30244, 2.96262, null),
    ];

    private static readonly (string Rules, double Ev)[] Variants =
    [
        ("vegas-s17", -0.00476),
        ("vegas-h17", -0.00692),
        ("s17-surrender", -0.00398),
        ("s17-no-das", -0.00614),
    ];

    private static readonly (double EvPerHand, double NetProfit, double Ruins)[] Strategies =
    [
        (-0.0042, -21.13, 0),
        (-0.2513, -921.62, 0.0333),
        (-0.5337, 1693.33, 0.4333),
        (-0.0334, -167.18, 0),
    ];

    /// <summary>Whether a sweep has the paper's three configs, under any name, on any seeds, and with or without others.</summary>
    public static bool AreFor(Sweep sweep) => Optimizers.All(optimizer => sweep.Configs.Any(optimizer.Is));

    public static void AddTo(Page page, SweepResults results)
    {
        AddOptimizers(page, results);
        AddVariants(page);
        var control = BetControl.Run(Rules.Default, Seed);
        BetSection.AddTo(page, control);
        page.Heading("Beside the paper's Table 3");
        page.Text("The paper's net profit is the change in the bankroll, so it counts resets as winnings.");
        page.Table(
            1,
            [
                "strategy",
                "profit per hand",
                "exact",
                "paper",
                "true profit",
                "bankroll change",
                "paper's net profit",
                "ruins",
                "paper",
            ],
            control.Strategies.Zip(Strategies, (ours, paper) =>
                new Html[]
                {
                    ours.Strategy.Name,
                    Fixed(ours.Profit / BetStrategy.Hands, 4),
                    Fixed(ours.ExactProfit / BetStrategy.Hands, 4),
                    Fixed(paper.EvPerHand, 4),
                    Fixed(ours.Profit, 2),
                    Fixed(ours.BankrollChange, 2),
                    Fixed(paper.NetProfit, 2),
                    Fixed(ours.Ruins, 4),
                    Fixed(paper.Ruins, 4),
                }
            )
        );
    }

    private static void AddOptimizers(Page page, SweepResults results)
    {
        var oracle = Oracle.For(Rules.Default);
        page.Section("Beside the paper");
        page.Text(
            "The published figures are from K. Song, arXiv:2603.18642, Table 2. They come from one seed, and their EVs are sample means. Ours are exact, and are means over seeds, but medians for the hands to 95% and 99%. "
                + $"Chance matches {Percent(oracle.ChanceOfAll)} of all cells. The project's docs/paper.md explains each difference."
        );
        page.Table(
            2,
            [
                "method",
                "source",
                "EV",
                "oracle's EV",
                "EV gap",
                "match, all cells",
                "mean regret",
                "worst regret",
                "hands to 95%",
                "hands to 99%",
            ],
            Optimizers.SelectMany(Rows)
        );

        IEnumerable<Html[]> Rows(Optimizer paper)
        {
            List<RunDetails> runs =
            [
                .. results
                    .Configs.First(config => paper.Is(config.Config))
                    .Runs.Where(run => run.Status == RunStatus.Finished)
                    .Take(DrawnConfig.MostSeeds)
                    .Select(run => results.Details(run)!),
            ];
            yield return
            [
                paper.Method,
                $"here, {Plural.Of(runs.Count, "seed")}",
                Fixed(Mean(Metric.Ev), 5),
                Fixed(oracle.Ev, 5),
                Fixed(Mean(Metric.EvGap), 5),
                Percent(Mean(Metric.Amr), 2),
                Fixed(Mean(Metric.RegretMean), 5),
                Fixed(Mean(Metric.RegretMax), 5),
                ComparisonSection.HandsTo(runs, 0.95),
                ComparisonSection.HandsTo(runs, 0.99),
            ];
            var hands = paper.HandsToClose is { } count ? Fixed(count, 0) : "never";
            yield return
            [
                "",
                "paper",
                Fixed(paper.Ev, 5),
                Fixed(PublishedOracleEv, 5),
                Fixed(paper.Gap, 5),
                Percent(paper.MatchRate, 2),
                Fixed(paper.MeanRegret, 5),
                Fixed(paper.MaxRegret, 5),
                hands,
                hands,
            ];

            double? Mean(Metric metric) => runs.Count == 0 ? null : runs.Average(run => metric.Of(run.Score!));
        }
    }

    private static void AddVariants(Page page)
    {
        List<(Oracle Oracle, SimulationResult Sample, double Published)> variants = [];
        foreach (var (rules, published) in Variants)
        {
            var oracle = Oracle.For(Rules.Parse(rules));
            variants.Add((oracle, Simulator.Run(oracle.Policy, VariantHands, Seed), published));
        }

        var first = variants[0];
        page.Heading("Rule variants");
        page.Text(
            $"The paper's Table S2: best play under each set of rules, and its shift from the first. Each is dealt the same {VariantHands:N0} hands, "
                + "so the simulated shifts are tighter than the standard errors suggest."
        );
        page.Table(
            1,
            ["rules", "exact EV", "simulated", "standard error", "paper", "exact shift", "simulated", "paper"],
            variants.Select(variant =>
                new Html[]
                {
                    variant.Oracle.Cells.Rules.ToString(),
                    Fixed(variant.Oracle.Ev, 6),
                    Fixed(variant.Sample.Ev, 5),
                    Fixed(variant.Sample.StandardError, 5),
                    Fixed(variant.Published, 5),
                    Shift(variant.Oracle.Ev - first.Oracle.Ev, 6),
                    Shift(variant.Sample.Ev - first.Sample.Ev, 5),
                    Shift(variant.Published - first.Published, 5),
                }
            )
        );

        static string Shift(double shift, int decimals) => shift == 0 ? None : Signed(shift, decimals);
    }

    private sealed record Optimizer(
        string Method,
        double Ev,
        double Gap,
        double MatchRate,
        double MeanRegret,
        double MaxRegret,
        long? HandsToClose
    )
    {
        /// <summary>A method's defaults are the paper's settings.</summary>
        private Config Default { get; } =
            new(Rules.Default, Settings.Defaults(Methods.Find(Method)!), Methods.Find(Method)!.DefaultHands);

        public bool Is(Config config) => config.Id == Default.Id && config.Generations == Default.Generations;
    }
}
