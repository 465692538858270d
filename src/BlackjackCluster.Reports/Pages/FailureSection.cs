using BlackjackCluster.Game.Text;
using BlackjackCluster.Reports.ResultFiles;

namespace BlackjackCluster.Reports.Pages;

/// <summary>Why runs failed, once for each cause, as part of a page.</summary>
internal static class FailureSection
{
    private const int MostCauses = 10;

    public static void AddTo(Page page, SweepSummary summary)
    {
        var groups = FailureGroup.Of(summary);
        if (groups.Count == 0)
            return;
        page.Section("Failed runs");
        foreach (var alike in groups.Take(MostCauses))
        {
            page.Text($"{Plural.Of(alike.Count, "run")}: {alike.Runs}.");
            page.Add(new PagePart.Listing(alike.Cause));
        }

        if (groups.Count > MostCauses)
            page.Text(FailureGroup.Rest(groups.Skip(MostCauses)));
        if (groups.SelectMany(alike => alike.Configs).FirstOrDefault(IsOfCommand) is { } seeds)
        {
            page.Text("To see what a run printed:");
            var run = $"--config {seeds.Key.Config.Id} --seed {seeds.First()}";
            page.Add(new PagePart.Listing($"bjc sweep logs {summary.Sweep.Name} {run}"));
        }
    }

    private static bool IsOfCommand(IGrouping<ConfigSummary, long> seeds) => seeds.Key.Config.Command is not null;
}
