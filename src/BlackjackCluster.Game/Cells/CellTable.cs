using BlackjackCluster.Game.Cells;

namespace BlackjackCluster.Game;

/// <summary>The numbered cells of one set of rules. Those that can occur in play come first.</summary>
public sealed class CellTable
{
    /// <summary>Cell <c>kind * Upcards + upcard - 2</c> is that kind of hand against that upcard.</summary>
    internal const int Upcards = Cards.Values;

    /// <summary>Stands for the kind after a bust.</summary>
    internal const int Bust = -1;

    /// <summary>All that is worked out from a table, such as its oracle, lives as long as the table does.</summary>
    private static readonly RecentCache<Rules, CellTable> Tables = new(capacity: 4, rules => new CellTable(rules));

    private readonly Cell[] kinds;
    private readonly Dictionary<Cell, int> kindNumbers = [];
    private readonly int[] afterDraw;

    private CellTable(Rules rules)
    {
        Rules = rules;
        var listed = HandKinds.All(rules);
        var reachable = HandKinds.Reachable(rules);

        // Kinds with the same legal moves lie together, so that a softmax runs over whole vectors.
        kinds = [.. listed.OrderBy(kind => (reachable.Contains(kind) ? 0 : 1 << Moves.Count) + kind.Mask)];
        for (var kind = 0; kind < kinds.Length; kind++)
            kindNumbers.Add(KeyOf(kinds[kind]), kind);
        ReachableCount = reachable.Count * Upcards;

        afterDraw = new int[kinds.Length * Cards.Values];
        for (var kind = 0; kind < kinds.Length; kind++)
        {
            for (var card = Cards.Lowest; card <= Cards.Ace; card++)
            {
                var next = HandKinds.Drawn(kinds[kind], card);
                afterDraw[DrawAt(kind, card)] = next is null ? Bust : kindNumbers[next.Value];
            }
        }

        var fileOrder = new int[Count];
        for (var i = 0; i < fileOrder.Length; i++)
            fileOrder[i] = CellOf(kindNumbers[KeyOf(listed[i / Upcards])], Cards.Lowest + i % Upcards);
        FileOrder = fileOrder;
        Slots = new SlotLayout(kinds, reachable.Count);
    }

    /// <summary>The rules that these cells belong to.</summary>
    public Rules Rules { get; }

    /// <summary>The number of cells.</summary>
    public int Count => kinds.Length * Upcards;

    /// <summary>The cells numbered below this can occur in play.</summary>
    public int ReachableCount { get; }

    /// <summary>Cell numbers by origin, hand, legal moves and upcard, as files list them.</summary>
    internal IReadOnlyList<int> FileOrder { get; }

    internal ReadOnlySpan<Cell> Kinds => kinds;

    internal int ReachableKinds => ReachableCount / Upcards;

    internal SlotLayout Slots { get; }

    /// <summary>The cell with this number.</summary>
    public Cell this[int index]
    {
        get
        {
            if (index < 0 || index >= Count)
                throw new ArgumentOutOfRangeException(
                    nameof(index),
                    index,
                    $"Cells are numbered from 0 to {Count - 1}."
                );
            return kinds[index / Upcards] with { Upcard = Cards.Lowest + index % Upcards };
        }
    }

    /// <summary>The table for these rules.</summary>
    public static CellTable For(Rules rules) => Tables.Get(rules);

    /// <summary>The number of a cell, or -1 if these rules have no such cell.</summary>
    public int IndexOf(Cell cell) =>
        cell.Upcard is >= Cards.Lowest and <= Cards.Ace && kindNumbers.TryGetValue(KeyOf(cell), out var kind)
            ? CellOf(kind, cell.Upcard)
            : -1;

    /// <summary>The number of the cell with this kind of hand against this upcard.</summary>
    internal static int CellOf(int kind, int upcard) => kind * Upcards + upcard - Cards.Lowest;

    /// <summary>The kind after one more card, or <see cref="Bust"/>.</summary>
    internal int KindAfterDraw(int kind, int card) => afterDraw[DrawAt(kind, card)];

    /// <inheritdoc cref="HandKinds.Dealt"/>
    internal int KindDealt(int first, int second, int depth, int handsOnTable) =>
        kindNumbers[KeyOf(HandKinds.Dealt(Rules, first, second, depth, handsOnTable))];

    /// <summary>The columns of a cell but its upcard.</summary>
    private static Cell KeyOf(Cell cell) => cell with { Upcard = 0, CanHit = true };

    private static int DrawAt(int kind, int card) => kind * Cards.Values + card - Cards.Lowest;
}
