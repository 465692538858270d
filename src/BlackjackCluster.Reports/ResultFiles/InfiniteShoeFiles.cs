using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Policies.CellTables;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Reports.ResultFiles;

/// <summary>The infinite shoe's part of a results folder: how soon each run got close to best play, and its policy.</summary>
internal sealed class InfiniteShoeFiles : ProblemFiles
{
    public override IEnumerable<Column<DetailedRun>> RunColumns =>
        [
            new("hands_to_95", line => line.Details?.Score is null ? null : line.Details.HandsTo(0.95)),
            new("hands_to_99", line => line.Details?.Score is null ? null : line.Details.HandsTo(0.99)),
            new("policy_sha256", line => line.Details?.PolicySha256),
        ];

    public override bool IsConstant(string metric) => metric == Metric.EvOracle.Name;

    public override void WriteComparison(Comparison comparison, string folder, CancellationToken interrupt) =>
        ContenderCells.Write(comparison, folder, interrupt);

    public override bool TryWritePolicy(SweepResults results, RunResult run, string folder)
    {
        if (results.Policy(run) is not { } policy)
            return false;
        using var writer = ResultTables.CreateText(Path.Combine(folder, $"{run.Name}.csv"));
        CellTableFile.Write(policy, writer);
        return true;
    }
}
