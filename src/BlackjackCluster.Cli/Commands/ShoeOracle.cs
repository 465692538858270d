using System.CommandLine;
using System.Text.Json.Nodes;
using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Cli.Options;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Cli.Commands;

/// <summary>The flags and answers of <c>bjc oracle</c> for a finite shoe.</summary>
internal sealed class ShoeOracle
{
    private readonly Option<ShoeCounts?> shoe = CommonOptions.Parsed<ShoeCounts?>(
        "--shoe",
        "A,2,...,10",
        "Solve a shoe of these ten counts.",
        text => TypedCards.Shoe(text)
    );

    private readonly Option<int[]> removed = CommonOptions.Parsed(
        "--removed",
        "CARDS",
        "Solve the full shoe less these cards, such as 5,5,A.",
        TypedCards.List
    );

    private readonly Option<int[]> hand = CommonOptions.Parsed(
        "--hand",
        "CARDS",
        "Give the value of each move of this hand, which is dealt from the shoe.",
        TypedCards.List
    );

    private readonly Option<int?> upcard = CommonOptions.Parsed<int?>(
        "--upcard",
        "CARD",
        "The dealer's card against --hand.",
        text => TypedCards.Card(text)
    );

    private readonly Option<double[]> tags = CommonOptions.Parsed(
        "--tags",
        "TAGS",
        "Give the correlations and indices of a count: a name such as hi-lo, or ten numbers for A to 10.",
        TypedCards.Tags
    );

    public ShoeOracle(Command command)
    {
        tags.CompletionSources.Add([.. CardCount.NamedTags.Select(named => named.Name)]);
        foreach (var option in Options)
            command.Options.Add(option);
    }

    private Option[] Options => [shoe, removed, hand, upcard, tags];

    /// <summary>Whether the rules or the flags speak of a finite shoe.</summary>
    public bool IsAsked(ParseResult parsed, GameRules rules) => rules.Shoe is not null || Given(parsed).Any();

    /// <summary>Prints the answer. <paramref name="export"/> writes the chart, where the user asked for that.</summary>
    public void Answer(ParseResult parsed, GameRules rules, bool json, Action<Policy>? export)
    {
        RefuseBoth(parsed, shoe, removed);
        RefuseBoth(parsed, tags, shoe, removed, hand, upcard);
        if (Has(parsed, hand) != Has(parsed, upcard))
            throw new BadInputException("--hand and --upcard go together, as in --hand 10,6 --upcard 10.");
        if (export is not null && (Has(parsed, hand) || Has(parsed, tags)))
            throw new BadInputException("--csv writes the chart, so it does not go with --hand or --tags.");
        if (rules.Shoe is null && (rules.Table.IsGymnasium || !Has(parsed, shoe)))
            throw new BadInputException(
                $"{Given(parsed).First().Name} needs a finite shoe, and {rules} has an infinite one. "
                    + "Use --rules six-deck, or changes such as --rules decks=2,soft17=hit."
            );

        if (Has(parsed, tags))
        {
            PrintCount(rules.Shoe!, parsed.GetRequiredValue(tags), json);
            return;
        }

        var cards = parsed.GetValue(shoe) ?? rules.Shoe!.FullShoe.Without(parsed.GetValue(removed));
        if (parsed.GetValue(upcard) is { } dealers)
            PrintHand(rules, cards, parsed.GetRequiredValue(hand), dealers, json);
        else
            PrintChart(rules, cards, json, export);
    }

    private static bool Has(ParseResult parsed, Option option) => parsed.GetResult(option) is not null;

    private static void RefuseBoth(ParseResult parsed, Option option, params Option[] others)
    {
        if (Has(parsed, option) && others.FirstOrDefault(other => Has(parsed, other)) is { } clash)
            throw new BadInputException($"{option.Name} does not go with {clash.Name}. Leave one out.");
    }

    private static void PrintChart(GameRules rules, ShoeCounts cards, bool json, Action<Policy>? export)
    {
        var ev = new ShoeAnalyser(rules.Table).RoundValue(cards);
        var chart = BasicChart.For(rules.Table, cards);
        export?.Invoke(chart);
        if (json)
        {
            var answer = Describe(rules, cards);
            answer["ev"] = ev;
            Output.Json(answer);
            return;
        }

        Console.WriteLine($"Best play by totals under {rules}, from the shoe {cards}\n\n{StrategyChartText.Of(chart)}");
        Console.WriteLine($"EV per round: {ev:F10} ({ev * 100:F4}% of the bet)");
        Console.WriteLine("That is for the best move with each set of cards, at a bet of 1 and without insurance.");
    }

    private static void PrintHand(GameRules rules, ShoeCounts cards, int[] held, int dealers, bool json)
    {
        var values = new ShoeAnalyser(rules.Table).Values(cards, held, dealers);
        if (json)
        {
            var answer = Describe(rules, cards);
            foreach (var move in Moves.All)
                answer[move.Name()] = Output.Number(values.Of(move));
            answer["best_action"] = values.BestMove.Name();
            Output.Json(answer);
            return;
        }

        var names = string.Join(',', held.Select(Ranks.Name));
        Console.WriteLine($"{names} v {Ranks.Name(dealers)} under {rules}, dealt from the shoe {cards}\n");
        foreach (var move in Moves.All)
        {
            if (!double.IsNaN(values.Of(move)))
                Console.WriteLine(
                    $"{move.Name(), -10}{values.Of(move), 14:F10}{(move == values.BestMove ? "  best" : "")}"
                );
        }
    }

    private static void PrintCount(ShoeRules rules, double[] byRank, bool json)
    {
        var indices = PlayIndices.For(rules, byRank);
        var effects = RemovalEffects.For(rules);
        var (betting, insurance) = (effects.BettingCorrelation(byRank), RemovalEffects.InsuranceCorrelation(byRank));
        List<(string Play, double Index, string AtOrAbove, string Below)> plays =
        [
            ("insurance", indices.Insurance, "insure", "decline"),
            .. indices.Plays.Select(play => (NameOf(play), play.Index, play.AtOrAbove.Name(), play.Below.Name())),
        ];
        plays.RemoveAll(play => !double.IsFinite(play.Index));
        if (json)
        {
            Output.Json(
                new JsonObject
                {
                    ["rules"] = rules.ToString(),
                    ["tags"] = Numbers(byRank),
                    ["ev"] = effects.FullShoeValue,
                    ["effects_of_removal"] = Numbers(effects.Effects),
                    ["betting_correlation"] = Output.Number(betting),
                    ["insurance_correlation"] = Output.Number(insurance),
                    ["indices"] = new JsonArray([
                        .. plays.Select(play => new JsonObject
                        {
                            ["play"] = play.Play,
                            ["index"] = play.Index,
                            ["at_or_above"] = play.AtOrAbove,
                            ["below"] = play.Below,
                        }),
                    ]),
                }
            );
            return;
        }

        ReportOutput.Table(
            1,
            ["card", "tag", "effect of removal"],
            byRank.Select((tag, i) => new[] { Ranks.Name(i + 1), $"{tag}", $"{effects.Effects[i] * 100:F4}%" })
        );
        Console.WriteLine(
            $"\nBetting correlation under {rules}: {betting:F3}\nInsurance correlation: {insurance:F3}\n"
        );
        ReportOutput.Table(
            3,
            ["play", "below", "at or above", "true count"],
            plays.Select(play => new[] { play.Play, play.Below, play.AtOrAbove, $"{play.Index:F1}" })
        );
    }

    private static string NameOf(IndexPlay play)
    {
        var total = new ChartRow(play.Soft ? HandGroup.Soft : HandGroup.Hard, play.Total);
        return $"{(play.Pair == 0 ? total : new ChartRow(HandGroup.Pair, play.Pair))} v {Cards.Name(play.Upcard)}";
    }

    private static JsonObject Describe(GameRules rules, ShoeCounts cards) =>
        new() { ["rules"] = rules.ToString(), ["shoe"] = Numbers(cards.ToDoubles()) };

    private static JsonArray Numbers(double[] numbers) => [.. numbers.Select(number => JsonValue.Create(number))];

    private IEnumerable<Option> Given(ParseResult parsed) => Options.Where(option => Has(parsed, option));
}
