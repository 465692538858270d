using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using OxyPlot;

namespace BlackjackCluster.Reports;

/// <summary>Figures of where policies go wrong, each as SVG. For a single policy pass <c>new CellRegrets(policy)</c>.</summary>
internal static class PolicyFigures
{
    /// <summary>The greedy moves by colour, with a frame round each mistake.</summary>
    public static string StrategyChart(string title, CellRegrets regrets)
    {
        return ChartGrid.Draw(
            title,
            regrets,
            (canvas, box, cell) => DrawCell(canvas, box, cell.Chosen, cell.Best),
            canvas =>
            {
                var line = 1;
                DrawCell(
                    canvas,
                    ChartGrid.KeyBox(canvas, line++, "chose to hit, best is to stand"),
                    Move.Hit,
                    Move.Stand
                );
                foreach (var move in Moves.All[..(regrets.Oracle.Cells.Rules.Surrender ? ^0 : ^1)])
                    DrawCell(canvas, ChartGrid.KeyBox(canvas, ++line, move.Name()), move, move);
            }
        );

        static void DrawCell(SvgCanvas canvas, OxyRect box, Move chosen, Move best)
        {
            canvas.Box(box, Palette.Of(chosen), Palette.Rule);
            if (chosen != best)
                canvas.Box(box.Inflate(-0.8, -0.8), default, Palette.Ink, 1.1);
            ChartGrid.DrawMoves(canvas, box, chosen, best, Palette.Ink);
        }
    }

    /// <summary>The top of a colour scale that several heatmaps can share. Unreachable cells have no say in it.</summary>
    public static double HeatScale(params IEnumerable<CellRegrets> all) =>
        all.SelectMany(ChartGrid.Shown).Max(cell => cell.Regret) is > 0 and var worst ? worst : 1;

    /// <summary>Regret by colour. The scale is a square root, since small regrets in common cells cost the most.</summary>
    public static string RegretHeatmap(string title, CellRegrets regrets, double? scale = null)
    {
        var top = scale ?? HeatScale(regrets);
        return ChartGrid.Draw(
            title,
            regrets,
            (canvas, box, cell) => DrawCell(canvas, box, cell.Chosen, cell.Best, Math.Sqrt(cell.Regret / top)),
            canvas =>
            {
                var several = regrets.Policies > 1;
                DrawCell(
                    canvas,
                    ChartGrid.KeyBox(canvas, 1, several ? "every seed plays it right" : "played right"),
                    Move.Stand,
                    Move.Stand,
                    0
                );
                DrawCell(
                    canvas,
                    ChartGrid.KeyBox(canvas, 2, several ? "commonest move › best move" : "chosen move › best move"),
                    Move.Hit,
                    Move.Stand,
                    0.4
                );
                if (several)
                    DrawCell(
                        canvas,
                        ChartGrid.KeyBox(canvas, 3, "commonest move is right"),
                        Move.Stand,
                        Move.Stand,
                        0.2
                    );
                DrawColorBar(canvas, top, several ? "Mean regret, in bets" : "Regret, in bets");
            }
        );

        static void DrawCell(SvgCanvas canvas, OxyRect box, Move chosen, Move best, double heat)
        {
            canvas.Box(box, heat > 0 ? Palette.OfHeat(heat) : OxyColors.White, Palette.Rule);
            ChartGrid.DrawMoves(
                canvas,
                box,
                chosen,
                best,
                heat > 0.66 ? OxyColors.White
                    : heat > 0 ? Palette.Ink
                    : Palette.Faint
            );
        }
    }

    /// <summary>A dot for each reachable cell, and the mean of each half decade of visit rates.</summary>
    public static string RegretByVisits(IReadOnlyList<(string Label, OxyColor Color, CellRegrets Regrets)> policies)
    {
        // Panels that share their scales can be compared. Rates that a softmax has all but dropped would squeeze the rest into a corner.
        Scale visits = new("visits per round") { IsLog = true },
            regret = new("regret, in bets") { FromZero = true };
        var columns = Math.Min(policies.Count, policies.All(policy => policy.Label.Length <= 28) ? 3 : 2);
        return Figure.Of(
            "Regret against visit rate",
            [
                .. policies.Select(policy =>
                {
                    var panel = new Panel(Figure.Fit(policy.Label, 115 / columns - 10), visits, regret);
                    DataPoint[] cells =
                    [
                        .. policy
                            .Regrets.Reachable.Where(cell => cell.Visits > 0)
                            .Select(cell => new DataPoint(Math.Max(cell.Visits, 1e-12), cell.Regret)),
                    ];
                    panel.Dots(cells, policy.Color.Light(130), 1.1);
                    panel.Line(
                        cells
                            .GroupBy(cell => (int)Math.Floor(2 * PortableMath.Log(cell.X) / PortableMath.Log(10)))
                            .OrderBy(bin => bin.Key)
                            .Select(bin => new DataPoint(bin.Average(cell => cell.X), bin.Average(cell => cell.Y))),
                        Palette.Ink
                    );
                    return panel;
                }),
            ],
            columns,
            280,
            new Key("a reachable cell", Palette.Faint, LineStyle.None),
            new Key("mean per half decade", Palette.Ink)
        );
    }

    public static string RegretByDepth(IReadOnlyList<(string Label, OxyColor Color, CellRegrets Regrets)> policies)
    {
        string[] depths =
        [
            .. Enumerable
                .Range(0, policies.Max(policy => policy.Regrets.Oracle.Cells.Rules.MaxHands))
                .Select(depth => depth == 0 ? "unsplit" : $"{depth}"),
        ];
        return Figure.Of(
            "Regret by split depth",
            [
                Bars("Mean regret", new Scale("bets per cell") { FromZero = true }, cells =>
                    cells.Average(cell => cell.Regret)
                ),
                Bars(
                    "Cells played wrong",
                    Scale.Percent("of reachable cells", fromZero: true),
                    cells => cells.Average(cell => (double)cell.Wrong),
                    perPolicy: true
                ),
                Bars("Cost in greedy play", new Scale("bets per round") { FromZero = true }, cells =>
                    cells.Sum(cell => cell.Cost)
                ),
            ],
            3,
            260,
            policies.Select(policy => new Key(policy.Label, policy.Color))
        );

        Panel Bars(string title, Scale scale, Func<IEnumerable<CellRegret>, double> measure, bool perPolicy = false)
        {
            var panel = new Panel(title, new Scale("split depth") { Names = depths }, scale);
            var width = 0.8 / policies.Count;
            foreach (var (place, (_, color, regrets)) in policies.Index())
            {
                panel.Bars(
                    regrets
                        .Reachable.GroupBy(cell => cell.Cell.Depth)
                        .Select(depth => new DataPoint(
                            depth.Key - 0.4 + (place + 0.5) * width,
                            measure(depth) / (perPolicy ? regrets.Policies : 1)
                        )),
                    width,
                    color
                );
            }

            return panel;
        }
    }

    private static void DrawColorBar(SvgCanvas canvas, double top, string title)
    {
        const int Steps = 48;
        const double Left = ChartGrid.KeyLeft,
            Top = ChartGrid.KeyTop + 140,
            Width = 240;
        canvas.Text(Left, Top - 12, title, Palette.Ink);
        for (var step = 0; step < Steps; step++)
            canvas.Box(
                new OxyRect(Left + step * Width / Steps, Top, Math.Min(2, Steps - step) * Width / Steps, 14),
                Palette.OfHeat((step + 0.5) / Steps)
            );
        canvas.Box(new OxyRect(Left, Top, Width, 14), default, Palette.Faint);
        for (var share = 0.0; share <= 1; share += 0.25)
        {
            canvas.Line(new(Left + share * Width, Top + 14), new(Left + share * Width, Top + 18), Palette.Faint);
            canvas.Text(
                Left + share * Width,
                Top + 27,
                $"{share * share * top:G2}",
                Palette.Ink,
                HorizontalAlignment.Center,
                11
            );
        }

        canvas.Text(Left, Top + 66, "S stand, H hit, D double,", Palette.Faint);
        canvas.Text(Left, Top + 83, "P split, R surrender", Palette.Faint);
    }
}
