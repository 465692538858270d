namespace BlackjackCluster.Game.Shoes;

/// <summary>Makes a policy's greedy moves, bets 1 and never insures. Threads can share one.</summary>
internal readonly struct ChartPlayer(Policy chart) : IShoePlayer
{
    private readonly Move[] moves = [.. Enumerable.Range(0, chart.Cells.Count).Select(chart.GreedyMove)];

    public int Bet(in ShoeView view) => 1;

    public bool Insures(in ShoeView view) => false;

    public Move Play(in ShoeView view) => moves[view.Cell];

    public void Settle(in RoundResult result) { }
}
