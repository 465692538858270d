using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Results;
using OxyPlot;

namespace BlackjackCluster.Reports.Figures;

/// <summary>One of the few configs that figures show in full, with the details of its runs that have a score.</summary>
/// <param name="Result">The config.</param>
/// <param name="Label">Its name in legends.</param>
/// <param name="Color">Its colour in every figure.</param>
/// <param name="Leads">Whether it is the best of its method under its rules.</param>
/// <param name="Runs">By ascending seed, without repeats.</param>
internal sealed record DrawnConfig(
    ConfigResult Result,
    string Label,
    OxyColor Color,
    bool Leads,
    IReadOnlyList<(RunResult Run, RunDetails Details)> Runs
)
{
    /// <summary>Figures read no more seeds than this, however many a sweep has.</summary>
    public const int MostSeeds = 100;

    /// <summary>A chart's title has room for a label of this length.</summary>
    private const int LabelLetters = 72;

    /// <summary>What its curves are drawn against.</summary>
    public string Unit => Result.Config.Problem.Unit;

    /// <summary>
    /// While there are colours left: the best config of each method, then of each method under each set of rules, and
    /// then the next best.
    /// </summary>
    public static IReadOnlyList<DrawnConfig> Choose(SweepResults results)
    {
        var scored = results.BestFirst.Where(config => !config.Standing.Unscored).ToList();
        var leaders = scored
            .DistinctBy(config => config.Config.Contender.Name)
            .UnionBy(scored, config => config.Config.Contender)
            .Take(Palette.Count)
            .ToList();
        var chosen = leaders.Concat(scored.Take(2 * Palette.Count).Except(leaders)).Take(Palette.Count).ToList();

        // Leaders get the first colours, in the file's order, so that those hold still while a running sweep's ranking
        // changes.
        var byFile = results
            .Configs.Where(config => chosen.Exists(other => ReferenceEquals(other, config)))
            .OrderBy(config => !leaders.Contains(config))
            .ToList();
        var labels = new ConfigLabels(results.Sweep.Configs);
        var names = ShortLabels.Apart(chosen.Select(config => labels.Of(config.Config)), LabelLetters);
        return
        [
            .. chosen.Zip(names, (config, name) =>
                new DrawnConfig(
                    config,
                    name,
                    Palette.Of(byFile.IndexOf(config)),
                    leaders.Contains(config),
                    [.. config.Samples.Take(MostSeeds).Select(run => (run, results.Details(run)!))]
                )
            ),
        ];
    }

    /// <summary>Which configs lead, in words for a caption.</summary>
    public static string LeadersShown(SweepResults results)
    {
        var groups = results.Sweep.Contenders.Count;
        if (groups <= Palette.Count)
            return "the best config of each method and set of rules";
        var methods = results.Sweep.Contenders.DistinctBy(contender => contender.Name).Count();
        if (methods > Palette.Count)
            return $"the best config of the best {Palette.Count} of the {methods:N0} methods";
        return $"the best config of {Palette.Count} of the {groups:N0} pairs of method and rules, "
            + "with each method among them";
    }
}
