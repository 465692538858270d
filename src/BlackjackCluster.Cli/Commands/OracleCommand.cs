using System.CommandLine;
using System.Text.Json.Nodes;
using BlackjackCluster.Analysis;
using BlackjackCluster.Cli.Options;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Game;
using BlackjackCluster.Policies.CellTables;
using BlackjackCluster.Policies.Charts;

namespace BlackjackCluster.Cli.Commands;

internal static class OracleCommand
{
    public static Command Create()
    {
        var rules = RulesOption.Any();
        var csv = PathOptions.File(
            "--csv",
            "Also write every cell, with its best action and, on the infinite shoe, the value of each action."
        );
        var json = CommonOptions.Json();
        var command = new Command("oracle", "Show best play and its exact EV.") { rules, csv, json };
        var finite = new ShoeOracle(command);
        command.SetAction(parsed =>
        {
            var game = parsed.GetRequiredValue(rules);
            var path = parsed.GetValue(csv);
            if (finite.IsAsked(parsed, game))
            {
                Action<Policy>? export = path is null
                    ? null
                    : chart => Export(path, writer => CellTableFile.Write(chart, writer));
                finite.Answer(parsed, game, parsed.GetValue(json), export);
                return;
            }

            var oracle = Oracle.For(game.Table);
            if (path is not null)
                Export(path, writer => CellTableFile.Write(oracle, writer));
            Print(oracle, parsed.GetValue(json));
        });
        return command.WithExamples(
            "bjc oracle",
            "bjc oracle --rules soft17=hit,payout=6:5 --json",
            "bjc oracle --csv cells.csv",
            "bjc oracle --rules six-deck --removed 5,5,A",
            "bjc oracle --rules single-deck --hand 10,6 --upcard 10",
            "bjc oracle --rules six-deck --tags hi-lo"
        );
    }

    private static void Export(string path, Action<TextWriter> write)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        using var writer = new StreamWriter(path);
        write(writer);
    }

    private static void Print(Oracle oracle, bool json)
    {
        var cells = oracle.Cells;
        if (json)
        {
            Output.Json(
                new JsonObject
                {
                    ["rules"] = cells.Rules.ToString(),
                    ["cells"] = cells.Count,
                    ["reachable_cells"] = cells.ReachableCount,
                    ["ev"] = oracle.Ev,
                }
            );
            return;
        }

        Console.WriteLine($"Best play under {cells.Rules}\n\n{StrategyChartText.Of(oracle)}");
        Console.WriteLine($"EV per round: {oracle.Ev:F10} ({oracle.Ev * 100:F4}% of the bet)");
        Console.WriteLine($"Cells: {cells.Count:N0}, of which {cells.ReachableCount:N0} can occur in play");
    }
}
