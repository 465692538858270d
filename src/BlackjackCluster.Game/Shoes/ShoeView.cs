namespace BlackjackCluster.Game.Shoes;

/// <summary>What the player is asked for. The numbers are those of the observation's <c>phase</c>.</summary>
internal enum Phase : byte
{
    Play,
    Bet,
    Insurance,
}

/// <summary>
/// All that a player may see when asked: the observation's 21 numbers, with the first nine as a cell.
/// </summary>
internal record struct ShoeView
{
    public const int Columns = 21;

    public const string ColumnNames =
        Game.Cell.ColumnNames
        + ",phase,bet,unseen_ace,unseen_2,unseen_3,unseen_4,unseen_5,unseen_6,unseen_7,unseen_8,unseen_9,unseen_10";

    /// <summary>The <see cref="Cell"/> before the deal.</summary>
    public const short NoCell = -1;

    /// <summary>The cards that the player has not seen since the shuffle. The hole card is among them.</summary>
    public ShoeCounts Unseen;

    /// <summary>The hand and the upcard, as a number in the <see cref="CellTable"/> of the rules of play.</summary>
    public short Cell;

    public Phase Phase;

    /// <summary>The round's bet, or 0 before it is made.</summary>
    public byte Bet;

    public static ShoeView BeforeBet(ShoeCounts unseen) =>
        new()
        {
            Unseen = unseen,
            Cell = NoCell,
            Phase = Phase.Bet,
        };
}
