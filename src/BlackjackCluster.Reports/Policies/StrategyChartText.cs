using System.Text;
using BlackjackCluster.Analysis;
using BlackjackCluster.Game;

namespace BlackjackCluster.Reports;

/// <summary>Best play as a typed strategy chart, which reads back as a policy file.</summary>
internal static class StrategyChartText
{
    public static string Of(Oracle oracle)
    {
        var text = new StringBuilder();
        foreach (var group in (ReadOnlySpan<HandGroup>)[HandGroup.Hard, HandGroup.Soft, HandGroup.Pair])
        {
            AddLine(
                group switch
                {
                    HandGroup.Hard => "Hard",
                    HandGroup.Soft => "Soft",
                    _ => "Pairs",
                },
                Cards.Name
            );
            foreach (var row in ChartRow.All(group))
                AddLine(row.ShortName, upcard => Code(oracle, row.Opening(oracle.Cells, upcard)));
            text.Append('\n');
        }

        return text.Append(
                "S stand, H hit, D double, P split, R surrender. A small letter is the move where the first is not allowed.\n"
            )
            .ToString();

        void AddLine(string label, Func<int, string> under)
        {
            text.Append(label.PadRight(7));
            for (var upcard = Cards.Lowest; upcard <= Cards.Ace; upcard++)
                text.Append(under(upcard).PadRight(upcard == Cards.Ace ? 0 : 4));
            text.Append('\n');
        }
    }

    private static string Code(Oracle oracle, int cell)
    {
        var best = oracle.Policy.GreedyMove(cell);
        if (best is not (Move.DoubleDown or Move.Surrender))
            return $"{best.Letter()}";
        var otherwise = oracle.Q(cell, Move.Hit) > oracle.Q(cell, Move.Stand) ? Move.Hit : Move.Stand;
        if (best == Move.Surrender && oracle.Q(cell, Move.Split) > oracle.Q(cell, otherwise))
            otherwise = Move.Split;
        return $"{best.Letter()}{char.ToLowerInvariant(otherwise.Letter())}";
    }
}
