using BlackjackCluster.Game.Text;
using BlackjackCluster.Reports.Figures;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Reports.Pages;

/// <summary>
/// A sweep's <c>report.html</c>. Its bytes depend on the results alone, so it holds no date, path or timing.
/// </summary>
internal static class SweepReport
{
    public static Page Of(SweepResults results, SweepSummary summary)
    {
        var page = new Page(results.Sweep.Name);
        var sections = ProblemSections.Of(results.Sweep);
        AddStatus(page, results, sections);
        FailureSection.AddTo(page, summary);
        var headline = results.Headline;
        var drawn = DrawnConfig.Choose(headline);
        if (drawn.Count > 0)
        {
            if (summary.Comparison.Leads)
                ContenderSection.AddTo(page, summary.Comparison, drawn);
            ComparisonSection.AddTo(page, results, summary);
            SearchSection.AddTo(page, results, summary);
            page.Section("Convergence");
            page.Figure("convergence", narrow => sections.Curves(drawn, narrow), CurveCaption(headline, drawn));
            if (LearnerFigures.Numbers(drawn) is { } numbers)
                page.Figure(
                    "learner-numbers",
                    numbers,
                    LearnerFigures.Caption(drawn),
                    LearnerFigures.Numbers(drawn, narrow: true)
                );
            if (!results.IsSelection)
                ParameterSection.AddTo(page, results);
            sections.AddPolicies(page, headline, [.. drawn.Where(config => config.Leads)]);
        }

        sections.AddClosing(page, results);
        return page;
    }

    private static void AddStatus(Page page, SweepResults results, ProblemSections sections)
    {
        var sweep = results.Sweep;
        var statuses = results
            .Runs.CountBy(run => run.Status)
            .OrderBy(status => status.Key)
            .Select(status => $"{status.Value:N0} {status.Key.Name()}");
        page.Text(
            $"{Plural.Of(sweep.Configs.Count, "config")} on {Plural.Of(sweep.Seeds.Count, "seed")}"
                + (
                    results.Confirming?.Sweep is { } stage
                        ? $", and the winners on {Plural.Of(stage.Seeds.Count, "fresh seed")}. "
                        : ". "
                )
                + $"Runs: {string.Join(", ", statuses)}. "
                + sections.Preface
                + "Compute times are in timings.csv."
        );
        if (results.Failure is { } failure)
        {
            Warn($"This sweep has failed, and its ranking means nothing. {failure}");
        }
        else if (!results.IsFinished)
        {
            Warn(
                results.Runs.Any(run => run.Loss is not null)
                    ? "This sweep is not finished, so its figures will change."
                    : "This sweep is not finished, and no run has a score yet."
            );
        }

        if (results.Runs.All(run => run.Status == RunStatus.Failed))
            Warn("Every run has failed, so there is nothing to compare.");
        else if (results.Runs.Any(run => run.Status == RunStatus.Failed))
            Warn("Failed runs are left out of the figures, and count against their config's rank.");

        void Warn(string text) => page.Add(new PagePart.Warning(text));
    }

    public static string CurveCaption(SweepResults results, IReadOnlyList<DrawnConfig> drawn)
    {
        var seeds = results.Sweep.Seeds.Count;
        var sections = ProblemSections.Of(results.Sweep);
        var caption =
            seeds == 1 ? sections.CaptionOfOneSeed : "Lines are means over seeds, and bands are their 95% intervals.";
        if (results.Runs.All(run => run.IsConfirming))
            caption += " These are the winners, on their fresh seeds.";
        if (seeds > DrawnConfig.MostSeeds)
            caption += $" Only the first {DrawnConfig.MostSeeds} seeds are drawn.";
        if (drawn.DistinctBy(config => config.Result.Config.Problem).Count() > 1)
            caption += sections.CaptionOfSeveralRules;
        if (results.Configs.Count > drawn.Count)
        {
            caption += $" Shown are {drawn.Count} configs, starting with {DrawnConfig.LeadersShown(results)};";
            caption += " curves.csv has them all.";
        }

        return caption;
    }
}
