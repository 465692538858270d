using System.CommandLine;
using System.Text.Json.Nodes;
using BlackjackCluster.Analysis.Betting;
using BlackjackCluster.Cli.Options;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Reports.Pages;

namespace BlackjackCluster.Cli.Commands;

internal static class BetsCommand
{
    public static Command Create()
    {
        var rules = CommonOptions.Rules();
        var seed = CommonOptions.Seed();
        var folder = PathOptions.ReportFolder();
        var json = CommonOptions.Json();
        var command = new Command(
            "bets",
            "Run the bet-sizing control: search for the best bet, and play four betting strategies."
        )
        {
            rules,
            seed,
            folder,
            json,
        };
        command.SetAction(
            (parsed, interrupt) =>
            {
                var control = NegativeControl.Run(parsed.GetRequiredValue(rules), parsed.GetValue(seed), interrupt);
                if (parsed.GetValue(folder) is { } destination)
                    ReportOutput.Write(BetSection.Report(control), destination);
                if (parsed.GetValue(json))
                    Output.Json(ToJson(control));
                else
                    Print(control);
                return Task.FromResult(ExitCode.Done);
            }
        );
        return command.WithExamples("bjc bets --out bets", "bjc bets --rules payout=2:1 --json");
    }

    private static void Print(NegativeControl control)
    {
        ReportOutput.Lines([.. BetSection.Findings(control), "", BetSection.TrialsNote]);
        ReportOutput.Table(2, BetSection.StrategyColumns, control.Strategies.Select(BetSection.Row));
    }

    private static JsonObject ToJson(NegativeControl control) =>
        new()
        {
            ["rules"] = control.Oracle.Cells.Rules.ToString(),
            ["best_bet"] = control.Search.BestBet,
            ["ev_exact"] = control.Oracle.Ev,
            ["hands"] = control.Search.Sample.Hands,
            ["ev"] = control.Search.Sample.Ev,
            ["stderr"] = control.Search.Sample.StandardError,
            ["settled"] = control.Search.IsSettled,
            ["paper_wrong_rate"] = control.Search.PaperWrongRate(control.Oracle.Ev),
            ["strategies"] = new JsonArray([
                .. control.Strategies.Select(result => new JsonObject
                {
                    ["name"] = result.Strategy.Name,
                    ["bet"] = Output.Number(result.Strategy.FlatBet),
                    ["profit"] = result.Profit,
                    ["profit_stderr"] = result.ProfitError,
                    ["profit_exact"] = Output.Number(result.ExactProfit),
                    ["resets"] = result.Resets,
                    ["bankroll_change"] = result.BankrollChange,
                    ["ruins"] = result.Ruins,
                    ["ruin_probability"] = result.RuinedShare,
                    ["ruin_probability_exact"] = Output.Number(result.ExactRuinProbability),
                }),
            ]),
            ["grid"] = new JsonArray([
                .. control.Ruin.Select(point => new JsonObject
                {
                    ["bet"] = point.Bet,
                    ["profit_per_hand"] = point.Bet * control.Search.Sample.Ev,
                    ["profit_per_hand_exact"] = point.Bet * control.Oracle.Ev,
                    ["ruin_probability"] = point.Simulated,
                    ["ruin_probability_exact"] = Output.Number(point.Exact),
                }),
            ]),
            ["outcomes"] = new JsonArray([
                .. control.Outcomes.Select(outcome => new JsonObject
                {
                    ["bets"] = outcome.Bets,
                    ["probability"] = outcome.Probability,
                }),
            ]),
        };
}
