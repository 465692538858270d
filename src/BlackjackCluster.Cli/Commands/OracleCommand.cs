using System.CommandLine;
using System.Text.Json.Nodes;
using BlackjackCluster.Analysis;
using BlackjackCluster.Cli.Options;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Policies.CellTables;
using BlackjackCluster.Policies.Charts;

namespace BlackjackCluster.Cli.Commands;

internal static class OracleCommand
{
    public static Command Create()
    {
        var rules = CommonOptions.Rules();
        var csv = PathOptions.File(
            "--csv",
            "Also write every cell, with its best action and the value of each action."
        );
        var json = CommonOptions.Json();
        var command = new Command("oracle", "Show best play and its exact EV.") { rules, csv, json };
        command.SetAction(parsed =>
        {
            var oracle = Oracle.For(parsed.GetRequiredValue(rules));
            if (parsed.GetValue(csv) is { } path)
                Export(oracle, path);
            Print(oracle, parsed.GetValue(json));
        });
        return command.WithExamples(
            "bjc oracle",
            "bjc oracle --rules soft17=hit,payout=6:5 --json",
            "bjc oracle --csv cells.csv"
        );
    }

    private static void Export(Oracle oracle, string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        using var writer = new StreamWriter(path);
        CellTableFile.Write(oracle, writer);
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
