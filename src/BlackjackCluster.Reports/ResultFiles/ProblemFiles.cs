using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Reports.ResultFiles;

/// <summary>What a kind of problem adds to a results folder, beside a column for each metric. This one adds nothing.</summary>
internal class ProblemFiles
{
    /// <summary>The columns of runs.csv that follow the metrics.</summary>
    public virtual IEnumerable<Column<DetailedRun>> RunColumns => [];

    public static ProblemFiles Of(Problem problem) =>
        problem switch
        {
            InfiniteShoe => new InfiniteShoeFiles(),
            FiniteShoe => new FiniteShoeFiles(),
            _ => new ProblemFiles(),
        };

    /// <summary>Whether the problem alone decides a metric. summary.csv then has its value, and no statistics.</summary>
    public virtual bool IsConstant(string metric) => false;

    /// <summary>Adds tables that have rows for each contender.</summary>
    public virtual void WriteComparison(Comparison comparison, string folder, CancellationToken interrupt) { }

    /// <summary>Writes a run's policy into the folder. False if the run has none.</summary>
    public virtual bool TryWritePolicy(SweepResults results, RunResult run, string folder) => false;
}
