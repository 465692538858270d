using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.Counting;

/// <summary>Writes a counting system as a file that leaves nothing unsaid, and reads back as the same player.</summary>
internal static class CountingText
{
    public static string Of(
        CountingSystem system,
        ShoeRules rules,
        string chart = CountingFile.Basic,
        double offset = 0
    )
    {
        var (tags, decks, rounding) = system.Count;
        var name = CardCount.NamedTags.FirstOrDefault(named => named.Tags.SequenceEqual(tags)).Name;
        var start = system.Count.Running(rules.FullShoe) + offset;
        List<string> lines =
        [
            $"tags: {name ?? Map(tags.Select((tag, place) => $"{Ranks.Name(place + 1)}: {tag}"))}",
            decks == DeckEstimate.None
                ? "true-count: running"
                : Spelling.Fold($"true-count: {{decks: {decks}, round: {rounding}}}"),
        ];
        if (start != 0 || offset != 0)
            lines.Add($"start: {start}");
        lines.Add($"chart: {chart}");
        lines.Add(
            $"bets: {Map(system.Bets.Select(step => $"{step.From + offset}: {Math.Min(step.Bet, rules.MaxBet)}"))}"
        );
        lines.Add($"insurance: {Insurance(Threshold.Shifted(system.InsureFrom, offset))}");
        lines.Add(system.Plays.Count == 0 ? "plays: []" : "plays:");
        lines.AddRange(
            system
                .Plays.Select(play => play with { Index = Threshold.Shifted(play.Index, offset) })
                .Select(play => $"  - {Of(play)}")
        );
        return string.Join('\n', lines) + '\n';
    }

    public static string Of(IndexPlay play)
    {
        var hand =
            play.Pair != 0 ? new ChartRow(HandGroup.Pair, play.Pair).ShortName
            : play.Soft ? $"soft {play.Total}"
            : $"{play.Total}";
        return $"{hand} v {Cards.Name(play.Upcard)}: "
            + $"{play.AtOrAbove.Name()} {Threshold.Of(play.Index)}, else {play.Below.Name()}";
    }

    private static string Map(IEnumerable<string> fields) => $"{{{string.Join(", ", fields)}}}";

    private static string Insurance(double from) =>
        from switch
        {
            double.PositiveInfinity => "never",
            double.NegativeInfinity => "always",
            _ when Threshold.Of(from) is { IsAbove: true } above => $"{above}",
            _ => $"{from}",
        };
}
