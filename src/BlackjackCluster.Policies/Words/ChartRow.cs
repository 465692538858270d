using BlackjackCluster.Game;
using BlackjackCluster.Game.Cells;

namespace BlackjackCluster.Policies.Words;

internal enum HandGroup
{
    Hard,
    Soft,
    Pair,
}

/// <summary>A row of a strategy chart: a total, or the rank of a pair.</summary>
internal readonly record struct ChartRow(HandGroup Group, int Number)
{
    /// <summary>The label within its group.</summary>
    public string ShortName => Group == HandGroup.Pair ? $"{Cards.Name(Number)},{Cards.Name(Number)}" : $"{Number}";

    public static (int Lowest, int Highest) Range(HandGroup group) =>
        group switch
        {
            HandGroup.Hard => (4, 21),
            HandGroup.Soft => (12, 21),
            _ => (Cards.Lowest, Cards.Ace),
        };

    public static IEnumerable<ChartRow> All(HandGroup group)
    {
        for (var number = Range(group).Lowest; number <= Range(group).Highest; number++)
            yield return new ChartRow(group, number);
    }

    /// <summary>Gymnasium's games do not tell a pair from its total.</summary>
    public static HandGroup[] GroupsUnder(Rules rules) =>
        rules.IsGymnasium ? [HandGroup.Hard, HandGroup.Soft] : [HandGroup.Hard, HandGroup.Soft, HandGroup.Pair];

    public static ChartRow TotalOf(Cell cell) => new(cell.Soft ? HandGroup.Soft : HandGroup.Hard, cell.Total);

    /// <summary>The number of the unsplit cell with this hand as its first two cards.</summary>
    public int Opening(CellTable cells, int upcard)
    {
        var rules = cells.Rules;
        if (Group == HandGroup.Pair)
            return cells.IndexOf(HandKinds.Dealt(rules, Number, Number, 0, 1) with { Upcard = upcard });
        var canDouble = rules.MayDouble(Number, Group == HandGroup.Soft, fromSplit: false);
        return cells.IndexOf(Bare(upcard) with { CanDouble = canDouble, CanSurrender = rules.Surrender });
    }

    /// <summary>The number of the unsplit cell with this total after a hit.</summary>
    public int AfterHit(CellTable cells, int upcard) => cells.IndexOf(Bare(upcard));

    public override string ToString() =>
        Group switch
        {
            HandGroup.Hard => $"hard {Number}",
            HandGroup.Soft => $"soft {Number}",
            _ => ShortName,
        };

    private Cell Bare(int upcard) =>
        new()
        {
            Total = Number,
            Soft = Group == HandGroup.Soft,
            Upcard = upcard,
        };
}
