using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Cells;

namespace BlackjackCluster.Learning.ParameterSharing;

/// <summary>
/// Numbers the entries of a learner's table. Moves that a kind of sharing takes to be alike have one entry.
/// </summary>
internal sealed class SharedLayout
{
    private const int HighestStiff = 16;

    private static readonly ConditionalWeakTable<CellTable, ConcurrentDictionary<Sharing, SharedLayout>> Layouts = [];

    private readonly OrderedDictionary<(Cell Cell, Move Move), int> entries = [];
    private readonly int[] byCell;
    private readonly int[] bySlot;

    private SharedLayout(CellTable cells, Sharing sharing)
    {
        var owners = new (int Cell, Move Move)[cells.Slots.Count];
        for (var cell = 0; cell < cells.Count; cell++)
        {
            foreach (var move in Moves.All)
            {
                var slot = cells.Slots.Of(cell)[(int)move];
                if (slot != SlotLayout.Illegal)
                    owners[slot] = (cell, move);
            }
        }

        // Numbering in slot order puts reachable entries first, and makes entries and slots the same where nothing is
        // shared.
        bySlot = new int[owners.Length];
        byCell = new int[cells.Count * Moves.Count];
        Array.Fill(byCell, SlotLayout.Illegal);
        for (var slot = 0; slot < owners.Length; slot++)
        {
            var (cell, move) = owners[slot];
            var key = (WhatMatters(cells[cell], move, sharing, cells.Rules), move);
            entries.TryAdd(key, entries.Count);
            bySlot[slot] = entries[key];
            byCell[cell * Moves.Count + (int)move] = bySlot[slot];
            if (slot < cells.Slots.ReachableCount)
                ReachableCount = entries.Count;
        }
    }

    public int Count => entries.Count;

    /// <summary>Each entry's move, and what matters of its cells.</summary>
    public IReadOnlyList<(Cell Cell, Move Move)> Keys => entries.Keys;

    /// <summary>Only the entries below this affect play.</summary>
    public int ReachableCount { get; }

    /// <summary>The entry of each slot of <see cref="SlotLayout"/>.</summary>
    public ReadOnlySpan<int> BySlot => bySlot;

    public static SharedLayout For(CellTable cells, Sharing sharing) =>
        Layouts.GetOrCreateValue(cells).GetOrAdd(sharing, _ => new SharedLayout(cells, sharing));

    /// <summary>The entry of each move of a cell, or <see cref="SlotLayout.Illegal"/>.</summary>
    public ReadOnlySpan<int> Of(int cell) => byCell.AsSpan(cell * Moves.Count, Moves.Count);

    /// <summary>The entry with this key, if there is one.</summary>
    public int? Find(Cell cell, Move move) => entries.TryGetValue((cell, move), out var entry) ? entry : null;

    private static Cell WhatMatters(Cell cell, Move move, Sharing sharing, Rules rules)
    {
        if (sharing >= Sharing.Hands)
            cell = new Cell
            {
                Total = cell.Total,
                Upcard = cell.Upcard,
                Soft = cell.Soft,
                Pair = cell.Pair,
            };
        if (sharing >= Sharing.Totals && move != Move.Split)
            cell = cell with { Pair = 0 };

        // A natural that is asked does not pay by its total alone.
        var mayBeNatural = rules.IsGymnasium && cell is { Total: 21, Soft: true };
        if (sharing >= Sharing.Stands && move == Move.Stand && !mayBeNatural)
            cell = cell with { Total = Math.Max(cell.Total, HighestStiff), Soft = false };
        return cell;
    }
}
