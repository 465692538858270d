using BlackjackCluster.Game;

namespace BlackjackCluster.Analysis.Exact;

/// <summary>How the greedy moves of one or more policies fare in a cell. Figures are means over the policies.</summary>
/// <param name="Cell">The cell.</param>
/// <param name="IsReachable">Whether it can occur in play.</param>
/// <param name="Best">The oracle's move.</param>
/// <param name="Chosen">The commonest greedy move.</param>
/// <param name="Mistake">The commonest other move than the oracle's, if there is one.</param>
/// <param name="Wrong">How many of the policies differ from the oracle.</param>
/// <param name="Regret">V* less Q* of the greedy move.</param>
/// <param name="Visits">Decisions per round in greedy play.</param>
/// <param name="Cost">
/// What the cell's greedy move loses per round. Over all cells it adds up to the greedy EV gap. For one policy it is
/// visits times regret, with a correction where a pair may be split and where a natural may be hit.
/// </param>
internal sealed record CellRegret(
    Cell Cell,
    bool IsReachable,
    Move Best,
    Move Chosen,
    Move Mistake,
    int Wrong,
    double Regret,
    double Visits,
    double Cost
);
