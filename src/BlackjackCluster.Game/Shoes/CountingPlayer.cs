namespace BlackjackCluster.Game.Shoes;

/// <summary>A way to bet, insure and play by a count, as a person would use it.</summary>
/// <param name="Count">The count.</param>
/// <param name="Chart">Its greedy moves are made where no index play applies.</param>
/// <param name="Bets">
/// From each count on, its bet. The bet is 1 below them all, and never above the table's limit.
/// </param>
/// <param name="InsureFrom">The count from which insurance is taken, which is infinite for never.</param>
/// <param name="Plays">The departures from the chart.</param>
internal sealed record CountingSystem(
    CardCount Count,
    Policy Chart,
    IReadOnlyList<(double From, int Bet)> Bets,
    double InsureFrom,
    IReadOnlyList<IndexPlay> Plays
)
{
    /// <summary>Hi-Lo with bets of 1, 2, 4, 6 and 8, and the Illustrious 18.</summary>
    public static CountingSystem HiLo(Policy chart) =>
        new(CardCount.HiLo, chart, [(2, 2), (3, 4), (4, 6), (5, 8)], InsureFrom: 3, IndexPlay.Illustrious18);
}

/// <summary>Plays a <see cref="CountingSystem"/>. It keeps no state, so threads can share one.</summary>
internal readonly struct CountingPlayer : IShoePlayer
{
    private readonly CountingSystem system;
    private readonly ChartPlayer chart;
    private readonly (double From, int Bet)[] bets;

    /// <summary>The plays of each cell, or null where the chart alone decides.</summary>
    private readonly IndexPlay[]?[] playsOf;

    public CountingPlayer(CountingSystem system, ShoeRules rules)
    {
        this.system = system;
        chart = new ChartPlayer(system.Chart);
        bets =
        [
            .. system.Bets.OrderBy(step => step.From).Select(step => (step.From, Math.Min(step.Bet, rules.MaxBet))),
        ];
        var cells = system.Chart.Cells;
        playsOf = new IndexPlay[cells.Count][];

        // A player asks first whether to surrender, then to split, then to double, and last whether to hit.
        foreach (var play in system.Plays.OrderByDescending(play => Math.Max((int)play.AtOrAbove, (int)play.Below)))
        {
            for (var cell = CellTable.CellOf(0, play.Upcard); cell < cells.Count; cell += CellTable.Upcards)
            {
                if (play.AppliesTo(cells[cell]))
                    playsOf[cell] = [.. playsOf[cell] ?? [], play];
            }
        }
    }

    public int Bet(in ShoeView view)
    {
        var count = system.Count.Of(view.Unseen);
        var bet = 1;
        for (var step = 0; step < bets.Length && count >= bets[step].From; step++)
            bet = bets[step].Bet;
        return bet;
    }

    public bool Insures(in ShoeView view) => system.Count.Of(view.Unseen) >= system.InsureFrom;

    public Move Play(in ShoeView view)
    {
        var move = chart.Play(view);
        if (playsOf[view.Cell] is not { } plays)
            return move;
        var count = system.Count.Of(view.Unseen);
        foreach (var play in plays)
        {
            if (move == play.AtOrAbove || move == play.Below)
                move = count >= play.Index ? play.AtOrAbove : play.Below;
        }

        return move;
    }

    public void Settle(in RoundResult result) { }
}
