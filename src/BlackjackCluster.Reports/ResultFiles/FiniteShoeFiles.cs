using BlackjackCluster.Learning.Shoes;
using BlackjackCluster.Policies.Counting;
using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Reports.ResultFiles;

/// <summary>A finite shoe's part of a results folder: the counting systems that its searches have found.</summary>
internal sealed class FiniteShoeFiles : ProblemFiles
{
    public override IEnumerable<Column<DetailedRun>> RunColumns =>
        [new("policy_sha256", line => line.Details?.PolicySha256)];

    public override bool IsConstant(string metric) => metric == "win_best";

    public override bool TryWritePolicy(SweepResults results, RunResult run, string folder)
    {
        if (run.Config.Command is not null || results.Checkpoint(run) is not { } checkpoint)
            return false;
        if (new Run(RunSpec.Of(run.Config, run.Seed), checkpoint).Optimizer is not ISystemSearch search)
            return false;
        using var writer = ResultTables.CreateText(Path.Combine(folder, $"{run.Name}.yaml"));
        writer.Write(CountingText.Of(search.CurrentSystem(), ((FiniteShoe)run.Config.Problem).Rules));
        return true;
    }
}
