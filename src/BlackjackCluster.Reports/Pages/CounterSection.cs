using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Policies.Words;
using BlackjackCluster.Reports.Figures;
using BlackjackCluster.Sweeps.Problems;
using static BlackjackCluster.Reports.Drawing.Numbers;

namespace BlackjackCluster.Reports.Pages;

/// <summary>A table with the words that go with it.</summary>
internal sealed record ExplainedTable(string Heading, string Text, PagePart.Table Table);

/// <summary>How policies on a finite shoe bet and play, for the report and the dashboard.</summary>
internal static class CounterSection
{
    public const string Title = "Bets and play";

    public const string Caption =
        "These are the exam's estimates. The best bet is the largest wherever the round is favourable, whatever the "
        + "risk, so a careful ramp gives up much by its bets. Counts are rounded down.";

    /// <summary>A departure at this share of a hand's visits or more does not go by any count.</summary>
    private const double Always = 0.99;

    /// <summary>Finding the indices takes a second.</summary>
    private static readonly RecentCache<ShoeRules, Yardsticks> Exact = new(16, rules => new Yardsticks(
        RemovalEffects.For(rules),
        PlayIndices.For(rules, CardCount.HiLo.Tags)
    ));

    public static void AddTo(Page page, IReadOnlyList<Counter> counters, string whose = "")
    {
        page.Section(Title);
        page.Figure("losses-and-bets", CounterFigures.LossesAndBets(counters), $"{Caption} {whose}".TrimEnd());
        foreach (var (heading, text, table) in Habits(counters))
        {
            page.Heading(heading);
            page.Text(text);
            if (table.Rows.Count > 0)
                page.Add(table);
        }
    }

    /// <summary>The dashboard's tables. A report has the grades in its comparison.</summary>
    public static IEnumerable<ExplainedTable> Tables(IReadOnlyList<Counter> counters) =>
        [Grades(counters), .. Habits(counters)];

    private static IEnumerable<ExplainedTable> Habits(IReadOnlyList<Counter> counters) =>
        [Tags(counters), .. counters.Select(Departures)];

    private static ExplainedTable Grades(IReadOnlyList<Counter> counters)
    {
        (string Metric, int Decimals)[] columns =
        [
            ("win", 4),
            ("gain_share", 3),
            ("mean_bet", 2),
            ("sd", 2),
            ("score", 1),
        ];
        var rows = counters.Select(counter =>
            columns.Select(column => Fixed(counter.Metrics[column.Metric], column.Decimals)).Prepend(counter.Label)
        );
        return new ExplainedTable(
            "Win and risk",
            "These are means of the exam's estimates. Betting more wins more without more skill, so sd gives a round's "
                + "standard deviation. score is a million times (win / sd)², and also grows with a loss.",
            PagePart.Table.Of(1, ["policy", .. columns.Select(column => column.Metric)], rows)
        );
    }

    private static ExplainedTable Tags(IReadOnlyList<Counter> counters)
    {
        string[] header =
        [
            "policy",
            .. Enumerable.Range(Ranks.Ace, Ranks.Count).Select(Ranks.Name),
            "betting correlation",
        ];
        var rows = counters
            .Select(counter => Row(counter.Label, [.. counter.Profile.Tags.Select(tag => (double)tag)], counter.Rules))
            .Append(Row("Hi-Lo, for comparison", CardCount.HiLo.Tags, counters[0].Rules));
        return new ExplainedTable(
            "The tags that bets imply",
            "These tags fit each policy's bets best, and are scaled to the size of Hi-Lo's. "
                + "A policy that always bets the same has none.",
            new PagePart.Table(1, header, [.. rows])
        );

        static TableCell[] Row(string label, double[] tags, ShoeRules rules) =>
            [
                new(label, IsLabel: true),
                .. Enumerable.Range(0, Ranks.Count).Select(i => tags.Length == 0 ? None : Fixed(tags[i], 1)),
                tags.Length == 0 ? None : Fixed(Exact.Get(rules).Effects.BettingCorrelation(tags), 3),
            ];
    }

    private static ExplainedTable Departures(Counter counter)
    {
        var departures = counter.Profile.Departures;
        var rows = departures.Select(departure =>
            new[]
            {
                HandOf(departure),
                NameOf(departure, departure.ChartMove),
                NameOf(departure, departure.Move),
                Percent(departure.Share, 0),
                departure.Share >= Always ? "always" : From(departure.Index, departure.AtHighCounts),
                ExactIndex(departure, Exact.Get(counter.Rules).Indices),
                Signed(departure.Gain, 5),
            }
        );
        return new ExplainedTable(
            $"Departures from the chart: {counter.Label}",
            departures.Count == 0
                ? "It always plays by the chart, and never insures."
                : "The commonest come first. Its index is the true count, by Hi-Lo, beyond which the hand comes "
                    + "as often as it departs. The gain over the chart is in units a round, and is an estimate.",
            PagePart.Table.Of(3, ["hand", "chart", "instead", "how often", "its index", "exact index", "gain"], rows)
        );
    }

    private static string HandOf(Departure departure)
    {
        if (departure.IsInsurance)
            return "insurance";
        var total = new ChartRow(departure.Soft ? HandGroup.Soft : HandGroup.Hard, departure.Total);
        var row = departure.Pair == 0 ? total : new ChartRow(HandGroup.Pair, departure.Pair);
        return new ChartState(row, departure.Upcard).ToString();
    }

    private static string NameOf(Departure departure, int move) =>
        departure.IsInsurance ? (move == 0 ? "decline" : "insure") : ((Move)move).Name();

    private static string ExactIndex(Departure departure, PlayIndices indices)
    {
        if (departure.IsInsurance)
            return From(indices.Insurance, upward: true);
        var (chart, move) = ((Move)departure.ChartMove, (Move)departure.Move);
        var hand = (departure.Total, departure.Soft, departure.Upcard);
        var matches =
            from play in indices.Plays
            where (play.Total, play.Soft, play.Upcard) == hand && (play.Pair == 0 || play.Pair == departure.Pair)
            where (play.AtOrAbove, play.Below) == (move, chart) || (play.AtOrAbove, play.Below) == (chart, move)
            orderby play.Pair descending
            select From(play.Index, upward: play.AtOrAbove == move);
        return matches.FirstOrDefault(None);
    }

    private static string From(double index, bool upward) => $"{(upward ? "≥" : "<")} {Fixed(index, 1)}";

    private sealed record Yardsticks(RemovalEffects Effects, PlayIndices Indices);
}
