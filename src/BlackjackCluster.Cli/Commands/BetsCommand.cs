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
        var rules = RulesOption.Any();
        var seed = CommonOptions.Seed();
        var folder = PathOptions.ReportFolder();
        var json = CommonOptions.Json();
        var command = new Command(
            "bets",
            "Run the bet-sizing control: search for the best bet, or on a finite shoe for the best at each count."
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
                if (parsed.GetRequiredValue(rules).Shoe is { } shoe)
                {
                    var ramp = PositiveControl.Run(shoe, parsed.GetValue(seed), cancellation: interrupt);
                    if (parsed.GetValue(folder) is { } reportFolder)
                        ReportOutput.Write(RampSection.Report(ramp), reportFolder);
                    if (parsed.GetValue(json))
                        Output.Json(ToJson(ramp));
                    else
                        Print(ramp);
                    return Task.FromResult(ExitCode.Done);
                }

                var control = NegativeControl.Run(
                    parsed.GetRequiredValue(rules).Table,
                    parsed.GetValue(seed),
                    interrupt
                );
                if (parsed.GetValue(folder) is { } destination)
                    ReportOutput.Write(BetSection.Report(control), destination);
                if (parsed.GetValue(json))
                    Output.Json(ToJson(control));
                else
                    Print(control);
                return Task.FromResult(ExitCode.Done);
            }
        );
        return command.WithExamples(
            "bjc bets --out bets",
            "bjc bets --rules payout=2:1 --json",
            "bjc bets --rules six-deck"
        );
    }

    private static void Print(NegativeControl control)
    {
        ReportOutput.Lines([.. BetSection.Findings(control), "", BetSection.TrialsNote]);
        ReportOutput.Table(2, BetSection.StrategyColumns, control.Strategies.Select(BetSection.Row));
    }

    private static void Print(PositiveControl control)
    {
        ReportOutput.Lines([.. RampSection.Findings(control), ""]);
        ReportOutput.Table(1, RampSection.Columns, RampSection.Rows(control));
        ReportOutput.Lines("", RampSection.TrialNote(control));
        ReportOutput.Table(1, RampSection.TrialColumns, RampSection.TrialRows(control));
    }

    private static JsonObject ToJson(PositiveControl control) =>
        new()
        {
            ["rules"] = control.Rules.ToString(),
            ["hands"] = control.Hands,
            ["bankroll"] = control.Bankroll,
            ["counts"] = new JsonArray([
                .. control.Rows.Select(row => new JsonObject
                {
                    ["true_count"] = row.Count,
                    ["hands"] = row.Sample.Hands,
                    ["ev"] = row.Sample.Ev,
                    ["stderr"] = row.Sample.StandardError,
                    ["best_bet"] = row.BestBet,
                    ["growth_bet"] = row.GrowthBet,
                }),
            ]),
            ["strategies"] = new JsonArray([
                .. RampSection
                    .Trials(control)
                    .Select(trial => new JsonObject
                    {
                        ["name"] = trial.Name,
                        ["ev"] = trial.Totals.Mean(control.Rules.Table),
                        ["stderr"] = trial.Totals.StandardError(control.Rules.Table),
                        ["mean_bet"] = trial.Totals.MeanBet,
                        ["sd"] = trial.Totals.Deviation(control.Rules.Table),
                    }),
            ]),
        };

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
