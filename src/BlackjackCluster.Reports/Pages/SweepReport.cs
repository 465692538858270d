using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Sweeps;
using static BlackjackCluster.Reports.Numbers;

namespace BlackjackCluster.Reports;

/// <summary>A sweep's <c>report.html</c>. Its bytes depend on the results alone, so it holds no date, path or timing.</summary>
internal static class SweepReport
{
    private const int MostRules = 20;

    public static Page Of(SweepResults results, SweepSummary summary)
    {
        var page = new Page(results.Sweep.Name);
        AddStatus(page, results);
        var drawn = DrawnConfig.Choose(results);
        if (drawn.Count > 0)
        {
            ComparisonSection.AddTo(page, results, summary);
            page.Section("Convergence");
            page.Figure("convergence", CurveFigures.Convergence(drawn), CurveCaption(results, drawn));
            AddEffects(page, results);
            MistakeSections.AddTo(page, results, [.. drawn.Where(config => config.Leads)]);
        }

        if (PaperSections.AreFor(results.Sweep))
            PaperSections.AddTo(page, results);
        AddSettings(page, results.Sweep);
        return page;
    }

    private static void AddStatus(Page page, SweepResults results)
    {
        var sweep = results.Sweep;
        var statuses = results
            .Runs.CountBy(run => run.Status)
            .OrderBy(status => status.Key)
            .Select(status => $"{status.Value:N0} {status.Key.Name()}");
        page.Text(
            $"{Plural.Of(sweep.Configs.Count, "config")} on {Plural.Of(sweep.Seeds.Count, "seed")}. Runs: {string.Join(", ", statuses)}. "
                + "An EV is exact unless it comes with a standard error, and is in bets per round. Compute times are in timings.csv."
        );
        if (!results.IsFinished)
            Warn(
                results.Runs.Any(run => run.Gap is not null)
                    ? "This sweep is not finished, so its figures will change."
                    : "This sweep is not finished, and no run has a score yet."
            );
        if (results.Runs.FirstOrDefault(run => run.Status == RunStatus.Failed) is { } failed)
            Warn(
                $"Failed runs are left out of the figures, and count against their config's rank. The first is {failed.Config.Id}, seed {failed.Seed}. {results.Details(failed)?.Failure}"
            );

        void Warn(string text) => page.Add(Html.Of($"<p class=\"warning\">{text}</p>\n"));
    }

    public static string CurveCaption(SweepResults results, IReadOnlyList<DrawnConfig> drawn) =>
        (
            results.Sweep.Seeds.Count == 1
                ? "Each point is exact."
                : "Lines are means over seeds, and bands run from the 10th to the 90th percentile of the seeds."
        )
        + (
            results.Sweep.Seeds.Count > DrawnConfig.MostSeeds
                ? $" Only the first {DrawnConfig.MostSeeds} seeds are drawn."
                : ""
        )
        + (
            drawn.DistinctBy(config => config.Result.Config.Rules).Count() > 1
                ? " Each set of rules has its own oracle and chance line."
                : ""
        )
        + (
            results.Configs.Count > drawn.Count
                ? $" Shown are {drawn.Count} configs, starting with {DrawnConfig.LeadersShown(results)}; curves.csv has them all."
                : ""
        );

    private static void AddEffects(Page page, SweepResults results)
    {
        var figures = results
            .Sweep.Configs.Select(config => config.Method)
            .DistinctBy(method => method.Name)
            .Select(method => (method.Name, Svg: ParameterFigures.Effects(results, method)))
            .Where(figure => figure.Svg is not null)
            .ToList();
        if (figures.Count == 0)
            return;
        page.Section("Parameters");
        foreach (var (method, svg) in figures)
        {
            page.Figure(
                $"parameters-{method}",
                svg!,
                $"Each config's {ParameterFigures.GapName(results.Sweep)}, as the interquartile mean of its seeds; lower is better. The median is over all the other parameters."
            );
        }
    }

    private static void AddSettings(Page page, Sweep sweep)
    {
        var all = sweep.Configs.Select(config => config.Rules).Distinct().ToList();
        page.Section("Rules and sweep file");
        page.Text(
            "The shoe is infinite, the dealer peeks, split aces take one card, and there is no insurance."
                + (all.Count > MostRules ? $" These are the first {MostRules} of {all.Count} sets of rules." : "")
        );
        page.Table(
            1,
            ["rules", .. RulesText.Keys, "cells", "reachable", "oracle's EV"],
            all.Take(MostRules)
                .Select(Oracle.For)
                .Select(oracle =>
                    (Html[])
                        [
                            oracle.Cells.Rules.ToString(),
                            .. RulesText.Settings(oracle.Cells.Rules).Select(setting => setting.Value),
                            Fixed(oracle.Cells.Count, 0),
                            Fixed(oracle.Cells.ReachableCount, 0),
                            Fixed(oracle.Ev, 7),
                        ]
                )
        );
        page.Add(Html.Of($"<pre>{sweep.Text}</pre>\n"));
    }
}
