using BlackjackCluster.Game.Text;
using BlackjackCluster.Reports.ResultFiles;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Reports.Pages;

/// <summary>The failed runs that have one cause.</summary>
/// <param name="Cause">In full, which may be several lines.</param>
/// <param name="Configs">Those with such a run, best first, each with the seeds of these runs.</param>
internal sealed record FailureGroup(string Cause, IReadOnlyList<IGrouping<ConfigSummary, long>> Configs)
{
    public int Count => Configs.Sum(seeds => seeds.Count());

    /// <summary>The first config with its seeds, and how many others there are.</summary>
    public string Runs
    {
        get
        {
            var seeds = Excerpt.Of(string.Join(", ", SeedList.Ranges([.. Configs[0]])));
            var others = Configs.Count == 1 ? "" : $", and {Plural.Of(Configs.Count - 1, "more config")}";
            return $"{Configs[0].Key.Label}, seed {seeds}{others}";
        }
    }

    public static List<FailureGroup> Of(SweepSummary summary) =>
        [
            .. summary
                .Configs.Concat(summary.Confirmed)
                .SelectMany(config => config.Failures, (config, run) => (Config: config, run.Seed, run.Cause))
                .GroupBy(run => run.Cause)
                .Select(runs => new FailureGroup(runs.Key, [.. runs.GroupBy(run => run.Config, run => run.Seed)])),
        ];

    /// <summary>A sentence for the groups that there is no room to show.</summary>
    public static string Rest(IEnumerable<FailureGroup> groups) =>
        $"{Plural.Of(groups.Sum(alike => alike.Count), "more run")} failed. {ResultTables.Failures} has every cause.";
}
