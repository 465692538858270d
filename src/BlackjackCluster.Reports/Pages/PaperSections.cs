using BlackjackCluster.Analysis;
using BlackjackCluster.Analysis.Betting;
using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Reports.Figures;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Results;
using static BlackjackCluster.Reports.Drawing.Numbers;

namespace BlackjackCluster.Reports.Pages;

/// <summary>
/// What the report of the paper's own study adds: our figures beside the <see cref="Published"/> ones.
/// </summary>
internal static class PaperSections
{
    private const long Seed = 1;
    private const long VariantHands = 1 << 21;

    /// <summary>
    /// Whether a sweep has the paper's three configs, under any name, on any seeds, and with or without others.
    /// </summary>
    public static bool AreFor(Sweep sweep) => Published.Optimizers.All(optimizer => sweep.Configs.Any(optimizer.Is));

    public static void AddTo(Page page, SweepResults results)
    {
        AddOptimizers(page, results);
        AddVariants(page);
        var control = NegativeControl.Run(Rules.Default, Seed);
        BetSection.AddTo(page, control);
        AddStrategies(page, control);
    }

    private static void AddStrategies(Page page, NegativeControl control)
    {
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
            control.Strategies.Zip(Published.Strategies, (ours, paper) =>
                new[]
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
            "The published figures are from K. Song, arXiv:2603.18642, Table 2. "
                + "They come from one seed, and their EVs are sample means. "
                + "Ours are exact, and are means over seeds, but medians for the hands to 95% and 99%. "
                + $"Chance matches {Percent(oracle.ChanceOfAll)} of all cells. "
                + "The project's docs/paper.md explains each difference."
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
            Published.Optimizers.SelectMany(Rows)
        );

        IEnumerable<TableCell[]> Rows(Published.Optimizer paper)
        {
            List<RunDetails> runs =
            [
                .. results
                    .Configs.First(config => paper.Is(config.Config))
                    .Samples.Where(run => run.Status == RunStatus.Finished)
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
                InfiniteShoeSections.HandsTo(runs, 0.95),
                InfiniteShoeSections.HandsTo(runs, 0.99),
            ];
            var hands = paper.HandsToClose is { } count ? Fixed(count, 0) : "never";
            yield return
            [
                "",
                "paper",
                Fixed(paper.Ev, 5),
                Fixed(Published.OracleEv, 5),
                Fixed(paper.Gap, 5),
                Percent(paper.MatchRate, 2),
                Fixed(paper.MeanRegret, 5),
                Fixed(paper.MaxRegret, 5),
                hands,
                hands,
            ];

            double? Mean(Metric metric) => runs.Count == 0 ? null : runs.Average(run => run.Score![metric.Name]);
        }
    }

    private static void AddVariants(Page page)
    {
        List<(Oracle Oracle, SimulationResult Sample, double Published)> variants = [];
        foreach (var (rules, published) in Published.Variants)
        {
            var oracle = Oracle.For(Rules.Parse(rules));
            variants.Add((oracle, Simulator.Run(oracle.Policy, VariantHands, Seed), published));
        }

        var first = variants[0];
        page.Heading("Rule variants");
        page.Text(
            "The paper's Table S2: best play under each set of rules, and its shift from the first. "
                + $"Each is dealt the same {VariantHands:N0} hands, "
                + "so the simulated shifts are tighter than the standard errors suggest."
        );
        page.Table(
            1,
            ["rules", "exact EV", "simulated", "standard error", "paper", "exact shift", "simulated", "paper"],
            variants.Select(variant =>
                new[]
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
}
