using BlackjackCluster.Analysis;
using BlackjackCluster.Cluster;
using BlackjackCluster.Reports;
using BlackjackCluster.Sweeps;

namespace BlackjackCluster.Cli;

/// <summary>Which run to show. What is left null means the best so far.</summary>
internal readonly record struct RunChoice(string? Config, long? Seed);

/// <summary>The parts of the dashboard that come from a sweep's stored work, drawn as the report draws them.</summary>
internal sealed class FiguresView
{
    private const int MostOptions = 200,
        MostFailures = 20;

    private readonly SweepResults results;
    private readonly ConfigLabels labels;
    private readonly Html failures,
        curves;

    public FiguresView(SweepResults results)
    {
        (this.results, labels) = (results, new ConfigLabels(results.Sweep.Configs));
        (failures, curves) = (Failures(), Curves());
    }

    public static Html Note(string text) => Html.Of($"<section data-key=\"note\"><p>{text}</p></section>");

    public Html With(RunChoice choice) =>
        Html.Join(failures, curves, results.BestFirst[0].Standing.Unscored ? Html.Empty : Run(choice));

    private static Html Picker(string name, string? chosen, IEnumerable<(string Value, string Label)> options)
    {
        List<(string Value, string Label)> shown = [("", "best so far"), .. options.Take(MostOptions)];
        if (chosen is not null && !shown.Exists(option => option.Value == chosen))
            shown.Add((chosen, chosen));
        var markup = shown.Select(option =>
            Html.Of(
                $"<option value=\"{option.Value}\"{(option.Value == (chosen ?? "") ? " selected" : "")}>{option.Label}</option>"
            )
        );
        return Html.Of($"<label>{name} <select name=\"{name}\">{Html.Join(markup)}</select></label>");
    }

    private static Html Chart(string svg) =>
        Html.Of($"<figure class=\"chart scroll\" tabindex=\"0\">{Html.Trusted(svg)}</figure>");

    private Html Failures()
    {
        var failed = results.Runs.Where(run => run.Status == RunStatus.Failed).ToList();
        if (failed.Count == 0)
            return Html.Empty;
        var causes = failed
            .Take(MostFailures)
            .GroupBy(run => results.Details(run)?.Failure)
            .Select(runs =>
                Html.Of(
                    $"""
                    <li><p class="cause">{runs.Key}</p><small>{string.Join(
                        "; ",
                        runs.GroupBy(run => run.Config).Select(SeedsOf)
                    )}</small></li>
                    """
                )
            );
        var more =
            failed.Count <= MostFailures
                ? Html.Empty
                : Html.Of(
                    $"<p><small>These are the first {MostFailures}. See <code>bjc sweep runs {results.Sweep.Name} --status failed</code>.</small></p>"
                );
        return Html.Of(
            $"<section data-key=\"failures\" id=\"failures\"><h2>{Plural.Of(failed.Count, "failed run")}</h2><ul>{Html.Join(causes)}</ul>{more}</section>"
        );

        string SeedsOf(IGrouping<Config, RunResult> runs) =>
            $"{labels.Of(runs.Key)}, {(runs.Count() == 1 ? "seed" : "seeds")} {string.Join(", ", runs.Select(run => run.Seed))}";
    }

    private Html Curves()
    {
        var drawn = DrawnConfig.Choose(results);
        return drawn.Count == 0
            ? Note("No run has a score yet.")
            : Html.Of(
                $"""
                <section data-key="curves" id="curves"><h2>Learning curves</h2><figure>
                <div class="wide">{Html.Trusted(
                    CurveFigures.Convergence(drawn)
                )}</div><div class="narrow">{Html.Trusted(CurveFigures.Convergence(drawn, narrow: true))}</div>
                <figcaption>{SweepReport.CurveCaption(results, drawn)}</figcaption></figure></section>
                """
            );
    }

    private Html Run(RunChoice choice)
    {
        var configs = results
            .BestFirst.Where(config => !config.Standing.Unscored)
            .Select(config =>
                (config.Config.Id, Ranked(labels.Of(config.Config), config.Standing.Gap, config.Standing.Provisional))
            );
        IEnumerable<RunResult> seeds = [];
        Html body;
        try
        {
            var run = RegretCommand.Choose(results, choice.Config, choice.Seed);
            seeds = results
                .Configs.First(config => config.Config == run.Config)
                .Runs.Where(other => other.Gap is not null);
            body = Mistakes(run);
        }
        catch (RefusalException refusal)
        {
            body = Html.Of($"<p>{refusal.Message}</p>");
        }

        var seedOptions = seeds.Select(run =>
            ($"{run.Seed}", Ranked($"{run.Seed}", run.Gap, run.Status == RunStatus.Unfinished))
        );
        return Html.Of(
            $"""
            <section data-key="run" id="run"><h2>One run's play</h2><div class="pickers">
            {Picker("config", choice.Config, configs)}{Picker(
                "seed",
                choice.Seed is { } seed ? $"{seed}" : null,
                seedOptions
            )}
            </div>{body}</section>
            """
        );

        static string Ranked(string label, double? gap, bool unfinished) =>
            $"{label} (gap {Numbers.Fixed(gap, 5)}{(unfinished ? ", unfinished" : "")})";
    }

    private Html Mistakes(RunResult run)
    {
        if (results.Policy(run) is not { } policy || results.Details(run) is not { Score: { } score } details)
            return Html.Of($"<p>This run is no longer in the store.</p>");
        var regrets = new CellRegrets(policy);
        var name = $"seed {run.Seed}: {labels.Of(run.Config)}";
        var rows = regrets
            .Costliest(RegretSection.TableRows)
            .Select(cell => RegretSection.Row(cell).Select(text => (Html)text))
            .ToList();
        return Html.Of(
            $"""
            <p id="shown"><code>{run.Config.Id}</code> seed {run.Seed}, after {PlainText.Count(
                details.Hands
            )} hands. Its greedy moves have an EV of
            <b>{Numbers.Fixed(score.EvGreedy, 5)}</b> against the oracle's {Numbers.Fixed(
                regrets.Oracle.Ev,
                5
            )}, and are right in
            <b>{Numbers.Percent(score.ReachableCells.MatchRate)}</b> of reachable cells.</p>
            <p class="narrow"><small>The charts scroll sideways.</small></p>
            {Chart(PolicyFigures.StrategyChart($"Greedy moves, {name}", regrets))}{Chart(
                PolicyFigures.RegretHeatmap($"Regret, {name}", regrets)
            )}
            <h3>The cells that cost most per round</h3>{(
                rows.Count == 0
                    ? Html.Of($"<p>{RegretSection.NoMistake}</p>")
                    : Html.Table(4, RegretSection.Columns, rows)
            )}
            <p><small>{RegretSection.Definition}</small></p>
            """
        );
    }
}
