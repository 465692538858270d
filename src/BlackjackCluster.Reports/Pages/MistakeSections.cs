using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Reports.Figures;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Reports.Pages;

/// <summary>Where the best config of each method goes wrong, as parts of a sweep's report.</summary>
internal static class MistakeSections
{
    /// <summary>Each policy has to be read and evaluated, so heatmaps average no more than this many.</summary>
    private const int MostPolicies = 30;

    public static void AddTo(Page page, SweepResults results, IReadOnlyList<DrawnConfig> leaders)
    {
        var configs = leaders.Select(config => Mistakes.Of(results, config)).OfType<Mistakes>().ToList();
        if (configs.Count == 0)
            return;
        page.Section("Regret");
        page.Text($"{RegretSection.Definition} These figures show {DrawnConfig.LeadersShown(results)}.");
        RegretSection.AddBreakdowns(
            page,
            [
                .. configs.Select(config => new LabelledRegrets(
                    config.Config.Label,
                    config.Config.Color,
                    config.AllSeeds
                )),
            ]
        );

        var scale = PolicyFigures.HeatScale(configs.Select(config => config.AllSeeds));
        foreach (var (config, allSeeds, seed, median) in configs)
        {
            var method = config.Result.Config.Contender.Name;
            var rules = config.Result.Config.Problem;
            var alone = results.Sweep.Configs.All(other => other.Problem == rules);
            var name = alone ? method : config.Result.Config.Id;
            var seeds = allSeeds.Policies == 1 ? $"seed {seed}" : $"mean of {allSeeds.Policies} seeds";
            page.Section(alone ? $"Mistakes of {method}" : $"Mistakes of {method} under {rules}");
            page.Figure(
                $"regret-{name}",
                PolicyFigures.RegretHeatmap($"Regret, {seeds}: {config.Label}", allSeeds, scale),
                $"The unsplit hands of {config.Result.Config.Id}. "
                    + "All heatmaps share one colour scale, which leaves out the cells that cannot occur."
            );
            page.Figure(
                $"strategy-{name}",
                PolicyFigures.StrategyChart($"Greedy moves, seed {seed}: {config.Label}", median),
                allSeeds.Policies == 1 ? "Mistakes are framed." : "The seed with the median score. Mistakes are framed."
            );
            RegretSection.AddTables(page, allSeeds, coversAllCells: true);
        }
    }

    /// <summary>A config's regrets over its seeds, and those of its median seed alone.</summary>
    private sealed record Mistakes(DrawnConfig Config, CellRegrets AllSeeds, long MedianSeed, CellRegrets Median)
    {
        public static Mistakes? Of(SweepResults results, DrawnConfig config)
        {
            var over = config.Runs.Select(run => run.Run).Where(run => run.AtTarget).ToList();
            var policies = (over.Count > 0 ? over : config.Runs.Select(run => run.Run))
                .Take(MostPolicies)
                .Select(run => (Run: run, Policy: results.Policy(run)!))
                .Where(run => run.Policy is not null)
                .OrderBy(run => run.Run.Loss)
                .ToList();
            if (policies.Count == 0)
                return null;
            var median = policies[policies.Count / 2];
            var allSeeds = new CellRegrets([.. policies.Select(run => run.Policy)]);
            return new Mistakes(
                config,
                allSeeds,
                median.Run.Seed,
                policies.Count == 1 ? allSeeds : new CellRegrets(median.Policy)
            );
        }
    }
}
