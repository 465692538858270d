using System.CommandLine;
using System.Text.Json.Nodes;
using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Cli.Options;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Game;
using BlackjackCluster.Policies;
using BlackjackCluster.Policies.CellTables;
using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Reports.Pages;
using BlackjackCluster.Reports.ResultFiles;

namespace BlackjackCluster.Cli.Commands;

internal static class ScoreCommand
{
    public static Command Create()
    {
        var policy = new Argument<string[]>("POLICY")
        {
            Description =
                "A strategy chart, a saved table or a cell table. Several files are read as one. "
                + "On a finite shoe also a counting system, basic or hi-lo.",
            Arity = ArgumentArity.OneOrMore,
        };
        var rules = RulesOption.Any();
        var folder = PathOptions.ReportFolder();
        var json = CommonOptions.Json();
        var command = new Command("score", "Grade a policy file exactly, or a card counter by an exam.")
        {
            policy,
            rules,
            folder,
            json,
        };
        var flags = new PolicyFlags(command);
        command.SetAction(parsed =>
        {
            var paths = parsed.GetRequiredValue(policy);
            var name = Output.Plain(string.Join(" + ", paths.Select(Path.GetFileName)));
            if (parsed.GetRequiredValue(rules).Shoe is { } shoe)
            {
                var score = new ShoeScore(flags.Load(parsed, paths, shoe), ExamProgress.Get(shoe));
                if (parsed.GetValue(folder) is { } reportFolder)
                    ReportOutput.Write(score.Report(name), reportFolder);
                if (parsed.GetValue(json))
                    Output.Json(score.ToJson());
                else
                    score.Print();
                return;
            }

            var file = flags.Load(parsed, paths, rules);
            if (parsed.GetValue(folder) is { } destination)
                ReportOutput.Write(RegretSection.Report(name, file), destination);
            var costliest = new CellRegrets(file.Policy).Costliest(RegretSection.TableRows).ToList();
            if (parsed.GetValue(json))
                Output.Json(ToJson(file, costliest));
            else
                Print(file, costliest);
        });
        return command.WithExamples(
            "bjc score my-agent.csv",
            "bjc score chart.csv --rules vegas-h17 --out graded",
            "bjc score hard.csv soft.csv pairs.csv --upcards 2-A",
            "bjc score q.json --rules gymnasium --missing stand",
            "bjc score hi-lo --rules six-deck"
        );
    }

    private static JsonObject ToJson(PolicyFile file, List<CellRegret> costliest)
    {
        var result = new JsonObject { ["rules"] = file.Policy.Cells.Rules.ToString() };
        foreach (var (name, value) in file.Metrics())
            result[name] = Output.Number(value);
        result["costliest"] = new JsonArray([
            .. costliest.Select(mistake => new JsonObject
            {
                ["cell"] = CellTableFile.Columns(mistake.Cell),
                ["hand"] = CellNames.Hand(mistake.Cell),
                ["action"] = mistake.Mistake.Name(),
                ["best_action"] = mistake.Best.Name(),
                ["regret"] = mistake.Regret,
                ["visits"] = mistake.Visits,
                ["cost"] = mistake.Cost,
            }),
        ]);
        result["missing_states"] = file.MissingStates;
        result["notes"] = new JsonArray([.. file.Notes.Select(note => JsonValue.Create(note))]);
        return result;
    }

    private static void Print(PolicyFile file, List<CellRegret> costliest)
    {
        Console.WriteLine($"The policy as it was read\n\n{StrategyChartText.Marked(file.Policy)}");
        ReportOutput.Table(
            1,
            ["metric", file.Policy.Cells.Rules.ToString()],
            file.Metrics().Select(metric => new[] { metric.Name, Numbers.Fixed(metric.Value, 7) })
        );
        if (!file.CoversAllCells)
            Console.WriteLine(RegretSection.CellsLeftOut);
        Console.WriteLine(
            costliest.Count == 0 ? $"\n{RegretSection.NoMistake}" : "\nThe costliest mistakes in greedy play:"
        );
        if (costliest.Count > 0)
            ReportOutput.Table(4, RegretSection.Columns, costliest.Select(RegretSection.Row));
    }
}
