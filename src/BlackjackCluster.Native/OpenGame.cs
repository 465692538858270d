using BlackjackCluster.Game;
using BlackjackCluster.Game.Stepping;
using BlackjackCluster.Policies;

namespace BlackjackCluster.Native;

/// <summary>The tables of one set of rules. Callers know it by a number, which lasts as long as the process.</summary>
internal sealed class OpenGame
{
    private static readonly Lock Gate = new();
    private static OpenGame[] opened = [];

    private OpenGame(CellTable cells)
    {
        Cells = cells;
        Stepped = new SteppedGame(cells);
        ObservationOfKind = Array.ConvertAll(cells.Kinds.ToArray(), Observation.Of);
        MaskOfKind = Array.ConvertAll(cells.Kinds.ToArray(), ActionMask.Of);
        MovesTakenByKind =
        [
            .. cells.Kinds.ToArray().Select((hand, kind) => kind == Stepped.EndedKind ? ~0 : hand.Mask),
        ];
    }

    public CellTable Cells { get; }

    /// <summary>How many of the moves callers know. Gymnasium's games have only stand and hit.</summary>
    public int Actions => Cells.Rules.IsGymnasium ? 2 : Moves.Count;

    public SteppedGame Stepped { get; }

    /// <summary>With 0 for the upcard.</summary>
    public Observation[] ObservationOfKind { get; }

    public ActionMask[] MaskOfKind { get; }

    /// <summary>A bit for each legal move. A round that ended on the deal takes any.</summary>
    public int[] MovesTakenByKind { get; }

    public static OpenGame Numbered(int number) => opened[number];

    public static int NumberOf(Rules rules)
    {
        lock (Gate)
        {
            var number = Array.FindIndex(opened, game => game.Cells.Rules == rules);
            if (number >= 0)
                return number;
            opened = [.. opened, new OpenGame(CellTable.For(rules))];
            return opened.Length - 1;
        }
    }

    /// <summary>Such as <c>cell 312 (hard 16 v 10; S/H)</c>.</summary>
    public string Describe(int cell) =>
        $"cell {cell} ({CellNames.Hand(Cells[cell])}; {CellNames.Situation(Cells[cell])})";
}
