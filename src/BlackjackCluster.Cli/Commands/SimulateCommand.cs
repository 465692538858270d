using System.CommandLine;
using System.Diagnostics;
using System.Text.Json.Nodes;
using BlackjackCluster.Analysis;
using BlackjackCluster.Cli.Options;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Policies.Counting;

namespace BlackjackCluster.Cli.Commands;

internal static class SimulateCommand
{
    private const long MostHands = 1_000_000_000_000_000;

    public static Command Create()
    {
        var file = PathOptions.File(
            "--policy",
            "A policy file to play by. On a finite shoe also a counting system, basic or hi-lo."
        );
        var rules = RulesOption.Any();
        var hands = CommonOptions.Whole("--hands", "How many rounds to deal.", 1, MostHands, null);
        var seed = CommonOptions.Seed();
        var threads = CommonOptions.Threads("How many threads deal. The result does not depend on it.", 1);
        var json = CommonOptions.Json();
        var command = new Command("simulate", "Deal real hands, by default under basic strategy.")
        {
            file,
            rules,
            hands,
            seed,
            threads,
            json,
        };
        var flags = new PolicyFlags(command);
        command.SetAction(
            (parsed, interrupt) =>
            {
                if (parsed.GetRequiredValue(rules).Shoe is { } shoe)
                {
                    var system = flags.Load(parsed, [parsed.GetValue(file) ?? CountingFile.Basic], shoe).System;
                    var player = new CountingPlayer(system, shoe);
                    var dealing = Stopwatch.StartNew();
                    var totals = ShoeSimulator.Run(
                        shoe,
                        _ => player,
                        parsed.GetValue(hands),
                        parsed.GetValue(seed),
                        (int)parsed.GetValue(threads),
                        interrupt
                    );
                    Print(totals, shoe.Table, totals.Rounds / dealing.Elapsed.TotalSeconds, parsed.GetValue(json));
                    return Task.FromResult(ExitCode.Done);
                }

                var oracle = Oracle.For(parsed.GetRequiredValue(rules).Table);
                var policy = parsed.GetValue(file) is { } path
                    ? flags.Load(parsed, [path], rules).Policy
                    : oracle.Policy;
                var clock = Stopwatch.StartNew();
                var result = Simulator.Run(
                    policy,
                    parsed.GetValue(hands),
                    parsed.GetValue(seed),
                    (int)parsed.GetValue(threads),
                    interrupt
                );
                var speed = result.Hands / clock.Elapsed.TotalSeconds;
                Print(result, oracle.Score(policy).Ev, speed, parsed.GetValue(json));
                return Task.FromResult(ExitCode.Done);
            }
        );
        return command.WithExamples(
            "bjc simulate --hands 1e9",
            "bjc simulate --hands 10M --rules vegas-h17 --seed 7 --json",
            "bjc simulate --policy chart.csv --hands 1e8",
            "bjc simulate --rules six-deck --policy hi-lo --hands 1e8"
        );
    }

    /// <summary>A finite shoe has no exact EV, since its rounds depend on each other.</summary>
    private static void Print(ShoeTotals totals, Rules rules, double speed, bool json)
    {
        var (ev, error, deviation) = (totals.Mean(rules), totals.StandardError(rules), totals.Deviation(rules));
        var score = ShoeTotals.ScoreOf(ev, deviation);
        if (json)
        {
            Output.Json(
                new JsonObject
                {
                    ["hands"] = totals.Rounds,
                    ["ev"] = ev,
                    ["stderr"] = Output.Number(error),
                    ["ev_exact"] = null,
                    ["sd"] = Output.Number(deviation),
                    ["mean_bet"] = totals.MeanBet,
                    ["score"] = Output.Number(score),
                    ["hands_per_second"] = speed,
                }
            );
            return;
        }

        Console.WriteLine($"hands      {totals.Rounds:N0} at {speed / 1e6:F1} million a second");
        Console.WriteLine($"simulated  {ev:F7} units a round (standard error {error:F7})");
        Console.WriteLine($"sd         {deviation:F4}");
        Console.WriteLine($"mean bet   {totals.MeanBet:F4}");
        Console.WriteLine($"score      {score:F2}");
    }

    private static void Print(SimulationResult result, double exact, double speed, bool json)
    {
        if (json)
        {
            Output.Json(
                new JsonObject
                {
                    ["hands"] = result.Hands,
                    ["ev"] = result.Ev,
                    ["stderr"] = Output.Number(result.StandardError),
                    ["ev_exact"] = exact,
                    ["hands_per_second"] = speed,
                }
            );
            return;
        }

        Console.WriteLine($"hands      {result.Hands:N0} at {speed / 1e6:F1} million a second");
        Console.WriteLine($"simulated  {result.Ev:F7} (standard error {result.StandardError:F7})");
        Console.WriteLine($"exact      {exact:F7}");
    }
}
