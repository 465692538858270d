using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Game;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Reports.ResultFiles;
using OxyPlot;

namespace BlackjackCluster.Reports.Figures;

/// <summary>
/// A policy's moves and regrets on a chart, each as SVG. For a single policy pass <c>new CellRegrets(policy)</c>.
/// </summary>
internal static class PolicyFigures
{
    /// <summary>The greedy moves by colour, with a frame round each mistake.</summary>
    public static string StrategyChart(string title, CellRegrets regrets)
    {
        return ChartGrid.Draw(
            title,
            regrets,
            (canvas, box, cell) => DrawCell(canvas, box, cell.Chosen, cell.Best),
            DrawKey
        );

        void DrawKey(SvgCanvas canvas)
        {
            DrawCell(canvas, ChartGrid.KeyBox(canvas, 1, "chose to hit, best is to stand"), Move.Hit, Move.Stand);
            var line = 3;
            var rules = regrets.Oracle.Cells.Rules;
            foreach (var move in MovesUnder(rules))
                DrawCell(canvas, ChartGrid.KeyBox(canvas, line++, move.Name()), move, move);
        }

        static void DrawCell(SvgCanvas canvas, OxyRect box, Move chosen, Move best)
        {
            canvas.Box(box, Palette.Of(chosen), Palette.Rule);
            if (chosen != best)
                canvas.Box(box.Inflate(-0.8, -0.8), default, Palette.Ink, 1.1);
            ChartGrid.DrawMoves(canvas, box, chosen, best, Palette.Ink);
        }
    }

    /// <summary>
    /// The top of a colour scale that several heatmaps can share. Unreachable cells have no say in it.
    /// </summary>
    public static double HeatScale(params IEnumerable<CellRegrets> all)
    {
        var worst = all.SelectMany(ChartGrid.Shown).Max(cell => cell.Regret);
        return worst > 0 ? worst : 1;
    }

    /// <summary>
    /// Regret by colour. The scale is a square root, since small regrets in common cells cost the most.
    /// </summary>
    public static string RegretHeatmap(string title, CellRegrets regrets, double? scale = null)
    {
        var top = scale ?? HeatScale(regrets);
        return ChartGrid.Draw(
            title,
            regrets,
            (canvas, box, cell) => DrawCell(canvas, box, cell.Chosen, cell.Best, Math.Sqrt(cell.Regret / top)),
            DrawKey
        );

        void DrawKey(SvgCanvas canvas)
        {
            var several = regrets.Policies > 1;
            Sample(1, several ? "every seed plays it right" : "played right", Move.Stand, 0);
            Sample(2, several ? "commonest move › best move" : "chosen move › best move", Move.Hit, 0.4);
            if (several)
                Sample(3, "commonest move is right", Move.Stand, 0.2);
            ColorBar.Draw(
                canvas,
                ChartGrid.KeyLeft,
                ChartGrid.KeyTop + 140,
                top,
                several ? "Mean regret, in bets" : "Regret, in bets"
            );
            DrawLetters(canvas, regrets.Oracle.Cells.Rules);

            void Sample(int line, string meaning, Move chosen, double heat) =>
                DrawCell(canvas, ChartGrid.KeyBox(canvas, line, meaning), chosen, Move.Stand, heat);
        }

        static void DrawCell(SvgCanvas canvas, OxyRect box, Move chosen, Move best, double heat)
        {
            canvas.Box(box, heat > 0 ? Palette.OfHeat(heat) : OxyColors.White, Palette.Rule);
            var ink = heat > 0 ? Palette.InkOnHeat(heat) : Palette.Faint;
            ChartGrid.DrawMoves(canvas, box, chosen, best, ink);
        }
    }

    private static void DrawLetters(SvgCanvas canvas, Rules rules)
    {
        string[] lines = rules.IsGymnasium ? ["S stand, H hit"] : ["S stand, H hit, D double,", "P split, R surrender"];
        foreach (var (line, text) in lines.Index())
            canvas.Text(ChartGrid.KeyLeft, ChartGrid.KeyTop + 206 + 17 * line, text, Palette.Faint);
    }

    private static ReadOnlySpan<Move> MovesUnder(Rules rules) =>
        rules switch
        {
            { IsGymnasium: true } => [Move.Stand, Move.Hit],
            { Surrender: false } => Moves.All[..^1],
            _ => Moves.All,
        };
}
