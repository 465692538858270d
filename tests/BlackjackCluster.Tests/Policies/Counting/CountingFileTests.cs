using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Policies.Counting;
using BlackjackCluster.Policies.Readers;
using BlackjackCluster.Policies.Words;
using BlackjackCluster.Tests.Sweeps;

namespace BlackjackCluster.Tests.Policies.Counting;

public sealed class CountingFileTests
{
    private const string ThreePlays =
        "16 v 10: stand at 0 or more, else hit|13 v 2: stand at -1 or more, else hit|"
        + "10,10 v 5: split at 5 or more, else stand";

    private static readonly ShoeRules SixDeck = ShoeRules.Parse("six-deck");

    [Fact]
    public void Hi_lo_is_the_file_in_the_docs()
    {
        var typed = Parse(
            """
            tags: hi-lo
            true-count: {decks: exact, round: none}
            chart: basic
            bets: {2: 2, 3: 4, 4: 6, 5: 8}
            insurance: 3
            plays: illustrious-18
            """
        );
        var named = CountingFile.Load(["hi-lo"], SixDeck, PolicyOptions.None);
        Assert.Equal(Dealt(named.System), Dealt(typed.System));
        Assert.Empty(typed.Notes);
    }

    [Theory]
    [InlineData("16 vs 10: stand at 0 or more", "16 v 10: stand at 0 or more, else hit")]
    [InlineData("16vT +0", "16 v 10: stand at 0 or more, else hit")]
    [InlineData("hard_16_vs_10: S 0+", "16 v 10: stand at 0 or more, else hit")]
    [InlineData("16 Vs. 10: stand if TC > 0", "16 v 10: stand above 0, else hit")]
    [InlineData("13 v 2, -1, hit", "13 v 2: stand at -1 or more, else hit")]
    [InlineData("13 v 2, −1, stand", "13 v 2: stand at -1 or more, else hit")]
    [InlineData("13 v 2: hit –1-", "13 v 2: stand above -1, else hit")]
    [InlineData("13 v 2: hit ≤ -1.5", "13 v 2: stand above -1.5, else hit")]
    [InlineData("10,10 vs 5: 5", "10,10 v 5: split at 5 or more, else stand")]
    [InlineData("10 v 10: 4", "10 v 10: double at 4 or more, else hit")]
    [InlineData("11 v 10: hit -4", "11 v 10: double at -4 or more, else hit")]
    [InlineData("A7 v 2: double down at 1", "soft 18 v 2: double at 1 or more, else stand")]
    [InlineData("A7 v 3: double at -2", "soft 18 v 3: double at -2 or more, else stand")]
    [InlineData("9,9 v 7: split 3", "9,9 v 7: split at 3 or more, else stand")]
    [InlineData("8,8 v A: split below 9, else stand", "8,8 v A: stand at 9 or more, else split")]
    public void A_play_is_read_as_a_counter_means_it(string typed, string meant) =>
        Assert.Equal(meant, Plays(Parse($"tags: hi-lo\nplays:\n  - {typed}")));

    [Theory]
    [InlineData("plays: [16 v 10 stand]", "one count")]
    [InlineData("plays: [16 v 10 stand 0 4]", "one count")]
    [InlineData("plays: [16 v 10 stand below 0+]", "one count")]
    [InlineData("plays: [13 v 2 hit - 1]", "'-' is not understood")]
    [InlineData("plays: [13 v 2 hit stand 1]", "which move")]
    [InlineData("plays: [16 v 10 split 4]", "Only a pair")]
    [InlineData("plays: [88 v 10 stand 4]", "which side")]
    [InlineData("plays: [A7 v 2 1]", "Name its move")]
    [InlineData("plays: [12-16 v 2 stand 1]", "one hand")]
    [InlineData("plays: [16 v 10 stand 1, illustrious-18]", "contradicts")]
    [InlineData("plays: [insurance 2, insurance 3]", "another count")]
    [InlineData("plays: illustrous-18", "neither a file")]
    [InlineData("insurance: below 3", "from which to insure")]
    [InlineData("bet: {2: 2}", "Did you mean 'bets'?")]
    [InlineData("bets: {2: 12}", "above max-bet")]
    [InlineData("bets: {2: 1.5}", "whole number")]
    [InlineData("bets: {2: 2, +2: 4}", "two bets")]
    [InlineData("bets: [1, 2, 4]", "no map")]
    [InlineData("true-count: {round: down}", "'down' is not a value")]
    [InlineData("start: 4", "must start at 0")]
    [InlineData("chart: none.csv", "no chart")]
    [InlineData("tags: zen", "given twice")]
    public void A_wrong_or_ambiguous_line_is_named(string line, string cause)
    {
        var message = Refusal($"tags: hi-lo\n{line}");
        Assert.StartsWith("s.yaml, line 2: ", message, StringComparison.Ordinal);
        Assert.Contains(cause, message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("tags: hilo", "Did you mean 'hi-lo'?")]
    [InlineData("tags: [1, 1, 1, 1, 1, 0, 0, 0, -1, -1]", "Name each card")]
    [InlineData("tags: {A: -1, 5: 1}", "lack 2, 3, 4, 6")]
    [InlineData("tags: {10: -1, K: -2}", "two tags")]
    [InlineData("bets: {2: 2}", "no tags")]
    [InlineData(
        "tags: {A: 1, 2: 1, 3: 1, 4: 1, 5: 1, 6: 1, 7: 1, 8: 1, 9: 1, T: -2}\ntrue-count: running",
        "'start: 0'"
    )]
    public void Tags_are_never_guessed(string text, string cause) =>
        Assert.Contains(cause, Refusal(text), StringComparison.Ordinal);

    [Theory]
    [InlineData("15 v 10: 0", "stand or surrender")]
    [InlineData("16 v 10: hit below 0", "other side")]
    public void Surrender_makes_some_lines_ambiguous(string line, string cause) =>
        Assert.Contains(
            cause,
            Refusal($"tags: hi-lo\nplays:\n- {line}", "decks=6,surrender=true"),
            StringComparison.Ordinal
        );

    [Fact]
    public void Ko_counts_from_its_published_start()
    {
        // Six decks start at -20, so sixteen low cards bring the count to -4.
        var file = Parse("tags: ko\nbets: {-4: 8}\ninsurance: 3");
        Assert.Contains(
            "start: -20\nchart: basic\nbets: {-4: 8}\ninsurance: 3\n",
            file.Text(SixDeck),
            StringComparison.Ordinal
        );
        var player = new CountingPlayer(file.System, SixDeck);
        Assert.Equal(1, player.Bet(ShoeView.BeforeBet(SixDeck.FullShoe.Without([.. Enumerable.Repeat(5, 15)]))));
        Assert.Equal(8, player.Bet(ShoeView.BeforeBet(SixDeck.FullShoe.Without([.. Enumerable.Repeat(5, 16)]))));
    }

    [Theory]
    [InlineData("hand,upcard,index,action\nInsurance,A,3,\n16,10,0,stand\n13,2,-1,hit\n\"10,10\",5,5,split")]
    [InlineData("Order,Play,Index\n1,Insurance,+3\n2,16 Vs. 10,+0\n3,13 Vs. 2,-1\n4,10,10 Vs. 5,+5")]
    [InlineData(
        "My 18\n\n|Hand|Index|Play at/above|\n|---|---|---|\n|Insurance|3|Take|\n|16 v T|0|S|\n|13 v 2|-1|S|"
            + "\n|TT v 5|5|P|"
    )]
    [InlineData("player;dealer;op;tc;move;basic\ninsurance;;>=;3;;\n16;10;>=;0;S;H\n13;2;<;-1,0;Hit.;S\nTT;5;>=;5;P;S")]
    [InlineData("Insurance,3\n16,10,0,stand\n13,2,-1,hit\nTT,5,5,split")]
    [InlineData("My plays\nInsurance 3+\n16 v 10 stand 0+\n13 v 2, -1, hit\n10,10 v 5: split at 5")]
    public void A_table_of_plays_is_read_beside_the_system(string table)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["plays.csv"], table);
        var file = LoadWithPlays(folder, "plays.csv");
        Assert.Equal((ThreePlays, 3.0), (Plays(file), file.System.InsureFrom));
    }

    [Theory]
    [InlineData("#DIV/0!,10,0,stand")]
    [InlineData("#N/A,#N/A,#N/A,#N/A")]
    public void A_failed_formula_among_the_plays_is_no_comment(string row)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["plays.csv"], $"hand,upcard,index,move\n# mine\n{row}\n13,2,-1,hit");
        var error = Assert.Throws<BadInputException>(() => LoadWithPlays(folder, "plays.csv"));
        Assert.Matches(@"\A[^\n]*row 3: .* is a failed formula[^\n]*\z", error.Message);
    }

    [Fact]
    public void A_workbook_of_plays_is_read_and_a_wrong_row_is_named()
    {
        using var folder = new ScratchFolder();
        string[][] rows =
        [
            ["Hand", "Dealer", "Index"],
            ["16", "10", "0"],
            ["13", "2", "-1"],
            ["10,10", "5", "5"],
        ];
        File.WriteAllBytes(folder["a.xlsx"], SavedFiles.Workbook(("Plays", SavedFiles.Worksheet(rows))));
        Assert.Equal(ThreePlays, Plays(LoadWithPlays(folder, "a.xlsx")));

        File.WriteAllBytes(
            folder["b.xlsx"],
            SavedFiles.Workbook(("Plays", SavedFiles.Worksheet([.. rows, ["12", "4"]])))
        );
        var error = Assert.Throws<BadInputException>(() => LoadWithPlays(folder, "b.xlsx"));
        Assert.Contains("b.xlsx, row 5: ", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_chart_alone_plays_like_basic()
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["chart.txt"], StrategyChartText.Of(BasicChart.For(SixDeck)));
        var chart = CountingFile.Load([folder["chart.txt"]], SixDeck, PolicyOptions.None);
        Assert.Equal(Dealt(CountingFile.Load(["basic"], SixDeck, PolicyOptions.None).System), Dealt(chart.System));
    }

    [Fact]
    public void A_system_on_an_infinite_shoe_is_told_to_name_a_finite_one() =>
        Assert.Contains(
            "six-deck",
            PolicyFiles.Refusal(() => PolicyReader.Parse("tags: hi-lo\nbets: {2: 2}", "s.yaml", Rules.Default)),
            StringComparison.Ordinal
        );

    [Fact]
    public void Any_system_reads_back_as_it_was_written()
    {
        var chart = BasicChart.For(SixDeck);
        for (var seed = 0; seed < 12; seed++)
        {
            var random = RandomStream.For(seed, Purpose.Search);
            var tags = Enumerable.Range(0, Ranks.Count).Select(rank => random.Below(rank, 9) / 2.0 - 2).ToArray();
            var decks = (DeckEstimate)(seed % 4);
            var system = new CountingSystem(
                new CardCount(tags, decks, decks == DeckEstimate.None ? CountRounding.None : (CountRounding)(seed / 3)),
                chart,
                [(-1.5, 2), (random.Uniform(10), 7)],
                seed % 2 == 0 ? Math.BitIncrement(2.0) : double.PositiveInfinity,
                [
                    .. IndexPlay.Illustrious18.Select(play =>
                        play with
                        {
                            Index = seed % 3 == 0 ? Math.BitIncrement(play.Index) : 0 - play.Index,
                        }
                    ),
                ]
            );
            var text = CountingText.Of(system, SixDeck);
            var read = Parse(text).System;
            Assert.Equal(system.Plays, read.Plays);
            Assert.Equal(text, CountingText.Of(read, SixDeck));
            Assert.Equal(Dealt(system), Dealt(read));
        }
    }

    private static CountingFile Parse(string text, string rules = "six-deck") =>
        CountingFile.Parse(text, "s.yaml", ShoeRules.Parse(rules));

    private static string Refusal(string text, string rules = "six-deck") =>
        Assert.Throws<BadInputException>(() => Parse(text, rules)).Message;

    private static string Plays(CountingFile file) => string.Join('|', file.System.Plays.Select(CountingText.Of));

    private static CountingFile LoadWithPlays(ScratchFolder folder, string name)
    {
        File.WriteAllText(folder["s.yaml"], $"tags: hi-lo\nplays: {name}");
        return CountingFile.Load([folder["s.yaml"]], SixDeck, PolicyOptions.None);
    }

    private static ShoeTotals Dealt(CountingSystem system)
    {
        var player = new CountingPlayer(system, SixDeck);
        return ShoeSimulator.Run(SixDeck, _ => player, 50_000, 1, 1, TestContext.Current.CancellationToken);
    }
}
