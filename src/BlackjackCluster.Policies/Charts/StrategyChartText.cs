using System.Text;
using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Cells;
using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.Charts;

/// <summary>Play as a typed strategy chart.</summary>
internal static class StrategyChartText
{
    /// <summary>Best play, which reads back as a policy file.</summary>
    public static string Of(Oracle oracle) =>
        Lay(oracle.Cells.Rules, _ => true, (row, upcard) => BestEntry(oracle, row.Opening(oracle.Cells, upcard)));

    /// <summary>A chart's moves, which read back as a policy file.</summary>
    public static string Of(Policy chart)
    {
        var cells = chart.Cells;
        return Lay(cells.Rules, _ => true, Entry);

        string Entry(ChartRow row, int upcard)
        {
            var opening = row.Opening(cells, upcard);
            var first = chart.GreedyMove(opening);
            if (first is not (Move.DoubleDown or Move.Surrender))
                return Letters(first, first);

            // A pair that comes again after a split cannot surrender, so it shows whether the chart would split it.
            if (first == Move.Surrender && row.Group == HandGroup.Pair && cells.Rules.MaxHands > 2)
            {
                var again = HandKinds.Dealt(cells.Rules, row.Number, row.Number, 1, 2) with { Upcard = upcard };
                if (row.Number != Cards.Ace && chart.GreedyMove(cells.IndexOf(again)) == Move.Split)
                    return Letters(first, Move.Split);
            }

            return Letters(first, chart.GreedyMove(ChartRow.TotalOf(cells[opening]).AfterHit(cells, upcard)));
        }
    }

    /// <summary>A policy's greedy moves in the unsplit hands that can occur, with a star on each mistake.</summary>
    public static string Marked(Policy policy)
    {
        var oracle = Oracle.For(policy.Cells.Rules);
        var chart = Lay(oracle.Cells.Rules, row => CellsOf(row, Cards.Ace).Count > 0, Entry);
        return chart + "A star marks a mistake. 'bjc oracle' prints best play.\n";

        // The first two cards, and then the same total after a hit.
        List<int> CellsOf(ChartRow row, int upcard)
        {
            List<int> cells = [row.Opening(policy.Cells, upcard)];
            if (row.Group != HandGroup.Pair)
                cells.Add(row.AfterHit(policy.Cells, upcard));
            return cells.FindAll(cell => cell < policy.Cells.ReachableCount);
        }

        string Entry(ChartRow row, int upcard)
        {
            var cells = CellsOf(row, upcard);
            var isMistake = cells.Exists(cell => oracle.Regret(cell, policy.GreedyMove(cell)) > 0);
            return Letters(policy.GreedyMove(cells[0]), policy.GreedyMove(cells[^1])) + (isMistake ? "*" : "");
        }
    }

    private static string Lay(Rules rules, Func<ChartRow, bool> isShown, Func<ChartRow, int, string> entryOf)
    {
        var text = new StringBuilder();
        foreach (var group in ChartRow.GroupsUnder(rules))
        {
            AddLine(group == HandGroup.Pair ? "Pairs" : $"{group}", Cards.Name);
            foreach (var row in ChartRow.All(group).Where(isShown))
                AddLine(row.ShortName, upcard => entryOf(row, upcard));
            text.Append('\n');
        }

        var legend = rules.IsGymnasium
            ? "S stand, H hit."
            : "S stand, H hit, D double, P split, R surrender. "
                + "A small letter is the move where the first is not allowed.";
        return $"{text}{legend}\n";

        void AddLine(string label, Func<int, string> under)
        {
            text.Append(label.PadRight(7));
            for (var upcard = Cards.Lowest; upcard <= Cards.Ace; upcard++)
                text.Append(under(upcard).PadRight(upcard == Cards.Ace ? 0 : 4));
            text.Append('\n');
        }
    }

    private static string BestEntry(Oracle oracle, int cell)
    {
        var best = oracle.Policy.GreedyMove(cell);
        if (best is not (Move.DoubleDown or Move.Surrender))
            return Letters(best, best);
        var otherwise = oracle.Q(cell, Move.Hit) > oracle.Q(cell, Move.Stand) ? Move.Hit : Move.Stand;
        if (best == Move.Surrender && oracle.Q(cell, Move.Split) > oracle.Q(cell, otherwise))
            otherwise = Move.Split;
        return Letters(best, otherwise);
    }

    private static string Letters(Move first, Move otherwise) =>
        first == otherwise ? $"{first.Letter()}" : $"{first.Letter()}{char.ToLowerInvariant(otherwise.Letter())}";
}
