using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Policies.Charts;
using CsCheck;
using static BlackjackCluster.Tests.Policies.PolicyFiles;

namespace BlackjackCluster.Tests.Policies;

public sealed class GridReaderTests
{
    public const string Basic = """
        Hand 2 3 4 5 6 7 8 9 10 A
        5-8 H H H H H H H H H H
        9 H D D D D H H H H H
        10 D D D D D D D D H H
        11 D D D D D D D D D H
        12 H H S S S H H H H H
        13-16 S S S S S H H H H H
        17+ S S S S S S S S S S
        A2 H H H H D H H H H H
        A3-A4 H H H D D H H H H H
        A5 H H D D D H H H H H
        A6 H D D D D H H H H H
        A7 S Ds Ds Ds Ds S S H H H
        A8 S S S S S S S S S S
        2,2 Ph Ph P P P P H H H H
        3,3 Ph Ph P P P P H H H H
        4,4 H H H Ph Ph H H H H H
        6,6 Ph P P P P H H H H H
        7,7 P P P P P P H H H H
        8,8 P P P P P P P P P P
        9,9 P P P P P S P P S S
        TT S S S S S S S S S S
        AA P P P P P P P P P P

        """;

    private static readonly Policy Clean = Parse(Basic).Policy;

    [Theory]
    [InlineData("vegas-s17")]
    [InlineData("s17-no-das")]
    public void Basic_strategy_for_an_infinite_shoe_has_no_gap(string rules)
    {
        var metrics = Parse(Basic, rules).Metrics();
        Assert.Contains(("ev_gap", 0), metrics);
        Assert.Contains(("amr_reachable", 1), metrics);
    }

    [Theory]
    [InlineData("vegas-s17")]
    [InlineData("h17-surrender")]
    [InlineData("das=false,double=9-11,surrender=true,max-hands=2")]
    [InlineData("max-hands=1")]
    [InlineData("gymnasium")]
    [InlineData("gymnasium-natural")]
    [InlineData("gymnasium-plain")]
    [InlineData("peek=false,surrender=true")]
    [InlineData("resplit-aces=true")]
    public void The_chart_that_the_oracle_prints_reads_back_with_no_gap(string rules) =>
        Assert.Contains(("ev_gap", 0), Parse(StrategyChartText.Of(Oracle.For(Rules.Parse(rules))), rules).Metrics());

    [Theory]
    [MemberData(nameof(Forms), MemberType = typeof(PolicyFiles))]
    public void A_resaved_chart_is_the_same_policy(string form) =>
        AssertSame(Clean, Parse(Resaved(Fields(Basic, ' '), form)));

    [Fact]
    public void A_pair_needs_no_quotes_between_commas() => AssertSame(Clean, Parse(Basic.Replace(' ', ',')));

    [Fact]
    public void Rows_and_columns_may_come_in_any_order()
    {
        var rows = Fields(Basic, ' ');
        Gen.Select(Gen.Shuffle(rows[1..]), Gen.Shuffle(Enumerable.Range(0, 11).ToArray()))
            .Seeded()
            .Sample(
                (body, columns) =>
                    AssertSame(
                        Clean,
                        Parse(Text(body.Prepend(rows[0]).Select(row => columns.Select(column => row[column])), ";"))
                    ),
                iter: 30,
                threads: 1
            );
    }

    [Theory]
    [InlineData("Hand 2 3 4 5 6 7 8 9 10 A", "2 3 4 5 6 7 8 9 T 11")]
    [InlineData("5-8 ", "8 or less ")]
    [InlineData("5-8 ", "<=8 ")]
    [InlineData("5-8 ", "Hard 4 – 8 ")]
    [InlineData("17+", "17-21")]
    [InlineData("17+", "H17")]
    [InlineData("A7", "Soft 18")]
    [InlineData("A7", "7,A")]
    [InlineData("A7", "11,7")]
    [InlineData("A7", "A-7")]
    [InlineData("A8", "A,8+")]
    [InlineData("A3-A4", "Soft totals\n14-15")]
    [InlineData("A3-A4", "## Soft hands\n14-15")]
    [InlineData("8,8", "88")]
    [InlineData("8,8", "Pair of 8s")]
    [InlineData("8,8", "Pairs:\n8")]
    [InlineData("TT", "10-10")]
    [InlineData("AA", "11,11")]
    [InlineData("AA", "Aces")]
    [InlineData("AA", "1,1")]
    [InlineData("AA", "Ace-Ace")]
    [InlineData("AA", "P11")]
    [InlineData("6,6", "Sixes")]
    [InlineData("2,2", "Deuces")]
    [InlineData("8,8", "8's")]
    [InlineData("8,8", "[8, 8]")]
    [InlineData("8,8", "P8,8")]
    [InlineData("8,8", "pair of eights")]
    [InlineData("8,8", "8 8")]
    [InlineData("TT", "K/Q")]
    [InlineData("TT", "Tens")]
    [InlineData("A7", "18S")]
    [InlineData("A7", "18 soft")]
    [InlineData("A7", "Ace Seven")]
    [InlineData("A7", "A+7")]
    [InlineData("A7", "S18")]
    [InlineData("5-8 ", "<9 ")]
    [InlineData("5-8 ", "8 ")]
    [InlineData("17+", ">16")]
    [InlineData("17+", "17 and up")]
    [InlineData("17+", "17-30")]
    [InlineData("13-16", "13 to 16")]
    [InlineData("10 A", "10 1")]
    [InlineData("10 A", "10/J/Q/K 1/11")]
    [InlineData("Ds", "D/S")]
    public void Labels_read_as_people_type_them(string label, string other) =>
        AssertSame(Clean, Parse(Basic.Replace(label, other)));

    [Theory]
    [InlineData(' ', "Hand", "4-8 decks, dealer stands on soft 17, DAS allowed\nHand")]
    [InlineData(',', "Hand", "S17, DAS, no surrender\nHand")]
    [InlineData(';', "Hand", "H;Hit\nP;Split\nHand")]
    [InlineData(' ', "TT", "H = hit  S = stand  D = double  P = split\nTT")]
    [InlineData(';', "TT", "H = hit, S = stand, D = double, P = split, R = surrender\nTT")]
    [InlineData(';', "\n12", ";;P;Split\n12")]
    [InlineData(',', "TT,S,S,S,S,S,S,S,S,S,S", "Pairs,\n10,S,S,S,S,S,S,S,S,S,S,")]
    public void Titles_legends_and_padding_change_nothing(char separator, string part, string other) =>
        AssertSame(Clean, Parse(Basic.Replace(' ', separator).Replace(part, other)));

    [Theory]
    [InlineData(';', "9,9;P;P;P;P;P;S;P;P;S;S", "9,9 P P P P P S P P S S")]
    [InlineData('\t', "9,9\tP\tP\tP\tP\tP\tS\tP\tP\tS\tS", "99,P,P,P,P,P,S,P,P,S,S")]
    [InlineData(';', "9,9", "see \"Basic\n9,9")]
    public void A_pairs_row_is_never_skipped_as_a_note(char separator, string part, string other) =>
        Assert.Contains(
            "row 21: a row's entries are all in one field",
            Refusal(Basic.Replace(' ', separator).Replace(part, other))
        );

    [Theory]
    [InlineData("12 H H S S S H H H H H\n", "", "p.csv: the row for hard 12 is missing")]
    [InlineData("17+ S S S S S S S S S S\n", "", "the row for hard 17 is missing")]
    [InlineData("AA P P P P P P P P P P\n", "", "the row for A,A or soft 12 is missing")]
    [InlineData("17+", "16+", "row 8: '16+' conflicts with row 7")]
    [InlineData("12 H", "12 P", "row 6: 'P' is illegal for hard 12 against 2")]
    [InlineData("12 H", "12 X", "row 6: the entry for '12' against 2 is 'X'")]
    [InlineData("12 H", "12", "row 6: the entry for '12' against A is missing")]
    [InlineData("12 H", "12 H H", "row 6: '12' has more entries")]
    [InlineData("5-8", "08-May", "row 2: '08-May' names no hand")]
    [InlineData("8,8", "#DIV/0!", "row 20: '#DIV/0!' names no hand")]
    [InlineData("8,8 P P P P P P P P P P", "#BEZUG! #BEZUG!", "row 20: '#BEZUG! #BEZUG!' is a failed formula")]
    [InlineData("8,8", "8,9", "row 20: '8,9' names no hand")]
    [InlineData("8,8 P P P P P P P P P P", "8,8 X X X X X X X X X X", "row 20: the entry for '8,8' against 2 is 'X'")]
    [InlineData("8,8 P P P P P P P P P P", "Ochos X X X X X X X X X X", "row 20: 'Ochos' names no hand")]
    [InlineData("12 H", "12 Y", "row 6: 'Y' for '12' against 2 is unclear")]
    [InlineData("2,2 Ph Ph", "2 Ph Ph", "row 15: 'Ph' is illegal for '2' against 2")]
    [InlineData("10 A", "10 12", "row 1: the header has 0 columns for the upcard A")]
    [InlineData("10 A", "10 A A", "row 1: the header has 2 columns for the upcard A")]
    public void A_bad_chart_is_refused_with_the_row_and_cause(string part, string other, string cause)
    {
        Assert.Contains(cause, Refusal(Basic.Replace(part, other)));
        Assert.Contains(cause, Refusal(Basic.Replace(part, other).Replace(' ', ';')));
    }

    [Fact]
    public void A_damaged_chart_is_read_or_refused_but_never_crashes() =>
        Gen.Select(
                Gen.Char[" ,;"],
                Gen.Int[0, Basic.Length - 9],
                Gen.Int[0, 8],
                Gen.String[Gen.Char["\"\n,;| \t-+#A1PS"], 0, 4]
            )
            .Seeded()
            .Sample(
                (separator, at, cut, junk) =>
                    ErrorOf(Basic.Replace(' ', separator).Remove(at, cut).Insert(at, junk))
                        is null
                            or BadInputException,
                iter: 1000,
                threads: 1
            );

    private static Exception? ErrorOf(string text) => Record.Exception(() => Parse(text));
}
