using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Stepping;
using BlackjackCluster.Policies.Charts;

namespace BlackjackCluster.Native;

/// <summary>The tables of one set of rules. Callers know it by a number, which lasts as long as the process.</summary>
internal sealed class OpenGame
{
    private static readonly Lock Gate = new();
    private static OpenGame[] opened = [];

    private OpenGame(GameRules rules)
    {
        var cells = CellTable.For(rules.Table);
        (Rules, Cells) = (rules, cells);
        Shoe = rules.Shoe is null ? null : new OpenShoe(rules.Shoe);
        Stepped = new SteppedGame(cells);
        ObservationOfKind = Array.ConvertAll(cells.Kinds.ToArray(), Observation.Of);
        MaskOfKind = Array.ConvertAll(cells.Kinds.ToArray(), ActionMask.Of);
        MovesTakenByKind =
        [
            .. cells.Kinds.ToArray().Select((hand, kind) => kind == Stepped.EndedKind ? ~0 : hand.Mask),
        ];
    }

    public GameRules Rules { get; }

    public CellTable Cells { get; }

    /// <summary>Null where the shoe is infinite.</summary>
    public OpenShoe? Shoe { get; }

    /// <summary>Python holds its global lock during a call, so one analyser serves all its threads.</summary>
    public ShoeAnalyser Analyser => field ??= new ShoeAnalyser(Rules.Table);

    /// <summary>How many actions callers know. Gymnasium's games have only stand and hit.</summary>
    public int Actions => Shoe?.Observations.Actions ?? (Cells.Rules.IsGymnasium ? 2 : Moves.Count);

    public SteppedGame Stepped { get; }

    /// <summary>With 0 for the upcard.</summary>
    public Observation[] ObservationOfKind { get; }

    public ActionMask[] MaskOfKind { get; }

    /// <summary>A bit for each legal move. A round that ended on the deal takes any.</summary>
    public int[] MovesTakenByKind { get; }

    public static OpenGame Numbered(int number) => opened[number];

    public static int NumberOf(GameRules rules)
    {
        lock (Gate)
        {
            var number = Array.FindIndex(opened, game => game.Rules == rules);
            if (number >= 0)
                return number;
            opened = [.. opened, new OpenGame(rules)];
            return opened.Length - 1;
        }
    }

    /// <summary>Such as <c>cell 312 (hard 16 v 10; S/H)</c>.</summary>
    public string Describe(int cell) =>
        $"cell {cell} ({CellNames.Hand(Cells[cell])}; {CellNames.Situation(Cells[cell])})";
}
