using System.Runtime.CompilerServices;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;

namespace BlackjackCluster.Native;

/// <summary>The game of a finite shoe, with the tables that turn what a player sees into the caller's arrays.</summary>
internal sealed unsafe class OpenShoe
{
    private const int CellColumns = 9;

    /// <summary>The first columns of the observation for each cell, after those for no cell.</summary>
    private readonly byte[] columnsOfCell;

    /// <summary>A 1 for each legal action, in a row for each set of them that can occur.</summary>
    private readonly byte[] maskRows;

    /// <summary>For each phase and cell, the number of its row of <see cref="maskRows"/>.</summary>
    private readonly byte[] maskOfView;

    private readonly int cellsAndNone;

    public OpenShoe(ShoeRules rules)
    {
        Game = new ShoeGame(rules);
        Observations = new Observations(rules);
        cellsAndNone = CellTable.For(rules.Table).Count + 1;
        columnsOfCell = new byte[cellsAndNone * CellColumns];
        Phase[] phases = [Phase.Play, Phase.Bet, Phase.Insurance];
        maskOfView = new byte[phases.Length * cellsAndNone];
        List<long> masks = [];
        var row = new byte[ShoeView.Columns];
        for (var place = 0; place < cellsAndNone; place++)
        {
            var view = new ShoeView { Cell = (short)(place - 1) };
            Observations.Write<byte>(view, row);
            row.AsSpan(0, CellColumns).CopyTo(columnsOfCell.AsSpan(place * CellColumns));
            foreach (var phase in phases)
            {
                var mask = Observations.Mask(view with { Phase = place == 0 ? Phase.Bet : phase });
                if (!masks.Contains(mask))
                    masks.Add(mask);
                maskOfView[(int)phase * cellsAndNone + place] = (byte)masks.IndexOf(mask);
            }
        }

        var actions = Enumerable.Range(0, Observations.Actions);
        maskRows = [.. masks.SelectMany(mask => actions.Select(action => (byte)((mask >> action) & 1)))];
    }

    public ShoeGame Game { get; }

    public Observations Observations { get; }

    /// <summary>Such as <c>hit</c> or <c>bet 2</c>.</summary>
    public static string NameOf(long action) =>
        action switch
        {
            Observations.DeclineInsurance => "decline insurance",
            Observations.TakeInsurance => "take insurance",
            > Observations.TakeInsurance => $"bet {action - Observations.TakeInsurance}",
            _ => ((Move)action).Name(),
        };

    /// <summary>Writes what <see cref="Observations"/> would, but with no branch that depends on the cards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(in ShoeView view, long* observation, byte* mask)
    {
        var cell = columnsOfCell.AsSpan((view.Cell + 1) * CellColumns, CellColumns);
        (observation[0], observation[1], observation[2]) = (cell[0], cell[1], cell[2]);
        (observation[3], observation[4], observation[5]) = (cell[3], cell[4], cell[5]);
        (observation[6], observation[7], observation[8]) = (cell[6], cell[7], cell[8]);
        (observation[9], observation[10]) = ((long)view.Phase, view.Bet);
        ref readonly var unseen = ref view.Unseen;
        (observation[11], observation[12], observation[13]) = (unseen[0], unseen[1], unseen[2]);
        (observation[14], observation[15], observation[16]) = (unseen[3], unseen[4], unseen[5]);
        (observation[17], observation[18]) = (unseen[6], unseen[7]);
        (observation[19], observation[20]) = (unseen[8], unseen[9]);

        var actions = Observations.Actions;
        maskRows.AsSpan(MaskStart(view), actions).CopyTo(new Span<byte>(mask, actions));
    }

    /// <summary>Whether an action, which must be one of the game's, is legal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Allows(in ShoeView view, long action) => maskRows[MaskStart(view) + action] != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int MaskStart(in ShoeView view) =>
        maskOfView[(int)view.Phase * cellsAndNone + view.Cell + 1] * Observations.Actions;
}
