using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cluster.Operations.Replies;

internal sealed record RunLine(
    string Config,
    string Settings,
    long Seed,
    string Status,
    long Hands,
    double? Ev,
    double? EvGreedy,
    double? Amr,
    string? Failure,
    double? Objective = null
);

/// <summary>Its objective is null for the EV gap, which the three metrics of each line show better.</summary>
internal sealed record RunList(
    string Name,
    int Total,
    IReadOnlyList<RunLine> Runs,
    string Unit = "hands",
    string? Objective = null
) : IReply
{
    public string ToText() =>
        PlainText.Table([
            [
                "config",
                "seed",
                "status",
                Unit,
                .. Objective is null ? ["ev", "ev_greedy", "amr"] : new[] { Objective },
                "settings",
            ],
            .. Runs.Select(Row),
        ]) + (Total > Runs.Count ? $"\nand {Total - Runs.Count:N0} more, which a larger limit shows" : "");

    private string[] Row(RunLine run) =>
        [
            run.Config,
            $"{run.Seed}",
            run.Status,
            PlainText.Count(run.Hands),
            .. Objective is null
                ? [$"{run.Ev:F5}", $"{run.EvGreedy:F5}", $"{run.Amr:F4}"]
                : new[] { $"{run.Objective:G6}" },
            $"{run.Settings}  {run.Failure?.Split('\n')[^1]}",
        ];
}

internal sealed record RunLog(string Name, string Config, long Seed, string Status, string Output, string? Failure)
    : IReply
{
    public string ToText()
    {
        var output = Output.Length == 0 ? "It has printed nothing up to its last checkpoint." : Output.TrimEnd();
        return $"{Config} seed {Seed} is {Status}.\n{output}{(Failure is null ? "" : $"\n\n{Failure}")}";
    }
}

internal sealed record RegretLine(
    int Total,
    int Upcard,
    bool Soft,
    int Pair,
    bool CanDouble,
    bool CanSplit,
    bool CanSurrender,
    int Depth,
    string Action,
    string OracleAction,
    double Regret,
    double VisitRate,
    double Cost
)
{
    /// <summary>A line for each reachable cell whose greedy move has regret.</summary>
    public static IEnumerable<RegretLine> WorstFirst(Policy policy) =>
        from cell in new CellRegrets(policy).Reachable
        where cell.Regret > 0
        orderby cell.Regret descending, cell.Visits descending
        select new RegretLine(
            cell.Cell.Total,
            cell.Cell.Upcard,
            cell.Cell.Soft,
            cell.Cell.Pair,
            cell.Cell.CanDouble,
            cell.Cell.CanSplit,
            cell.Cell.CanSurrender,
            cell.Cell.Depth,
            cell.Chosen.Name(),
            cell.Best.Name(),
            cell.Regret,
            cell.Visits,
            cell.Cost
        );

    public string[] ToRow() =>
        [
            Pair != 0 ? $"{Cards.Name(Pair)},{Cards.Name(Pair)}" : $"{(Soft ? "soft" : "hard")} {Total}",
            Cards.Name(Upcard),
            $"{Depth}",
            string.Join(
                ' ',
                new[] { CanDouble ? "double" : null, CanSplit ? "split" : null, CanSurrender ? "surrender" : null }
                    .OfType<string>()
                    .DefaultIfEmpty("-")
            ),
            Action,
            OracleAction,
            $"{Regret:F4}",
            $"{VisitRate:0.0e0}",
            $"{Cost:0.0e0}",
        ];
}

internal sealed record RegretList(
    string Name,
    string Config,
    long Seed,
    long Hands,
    double EvGapGreedy,
    IReadOnlyList<RegretLine> Cells
) : IReply
{
    public string ToText() =>
        $"{Config} seed {Seed} after {PlainText.Count(Hands)} hands: greedy EV gap {EvGapGreedy:F6}\n"
        + (
            Cells.Count == 0
                ? "It plays every reachable cell as the oracle does."
                : PlainText.Table([
                    ["hand", "upcard", "splits", "may", "plays", "oracle", "regret", "visits/round", "cost/round"],
                    .. Cells.Select(cell => cell.ToRow()),
                ])
        );
}
