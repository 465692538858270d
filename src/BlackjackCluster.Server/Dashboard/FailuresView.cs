using System.Text.RegularExpressions;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Server.Dashboard;

/// <summary>How many of a sweep's runs failed, and why.</summary>
/// <param name="Sweep">Its name.</param>
/// <param name="Count">Of the failed runs.</param>
/// <param name="Causes">The first <see cref="MostCauses"/>, each once.</param>
/// <param name="MoreCauses">The number of those that there is no room for.</param>
internal sealed partial record FailuresView(
    string Sweep,
    int Count,
    IReadOnlyList<FailuresView.Cause> Causes,
    int MoreCauses
)
{
    private const int MostCauses = 10;
    private const int MostConfigs = 3;

    public static FailuresView Of(SweepResults results, ConfigLabels labels)
    {
        var failed = results.Runs.Where(run => run.Status == RunStatus.Failed).ToList();
        var groups = failed.GroupBy(run => results.Details(run)?.Failure ?? "").ToList();
        var causes = groups.Take(MostCauses).Select(CauseOf).ToList();
        return new FailuresView(results.Sweep.Name, failed.Count, causes, groups.Count - causes.Count);

        Cause CauseOf(IGrouping<string, RunResult> runs)
        {
            var configs = runs.GroupBy(run => run.Config, run => run.Seed).ToList();
            var more =
                configs.Count > MostConfigs ? $"; and {Plural.Of(configs.Count - MostConfigs, "more config")}" : "";
            return new Cause(
                MessageOf(runs.Key),
                string.Join("; ", configs.Take(MostConfigs).Select(SeedsOf)) + more,
                string.Concat(Frame().Matches(runs.Key)).TrimEnd()
            );
        }

        string SeedsOf(IGrouping<Config, long> seeds)
        {
            var ranges = Excerpt.Of(string.Join(", ", SeedList.Ranges([.. seeds])));
            return $"{labels.Of(seeds.Key)}, {(seeds.Count() == 1 ? "seed" : "seeds")} {ranges}";
        }
    }

    /// <summary>A cause without the frames of its traceback.</summary>
    public static string MessageOf(string cause) => Frame().Replace(cause, "");

    /// <summary>One frame of a Python traceback, with its lines of source.</summary>
    [GeneratedRegex("""^  File ".*\n(    .*\n)*""", RegexOptions.Multiline)]
    private static partial Regex Frame();

    /// <summary>A traceback ends with its message. Here the message leads, and the frames follow.</summary>
    internal sealed record Cause(string Message, string Runs, string Frames);
}
