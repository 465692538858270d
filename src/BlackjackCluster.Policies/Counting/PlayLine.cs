using System.Text.RegularExpressions;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Policies.Words;
using static BlackjackCluster.Game.Move;

namespace BlackjackCluster.Policies.Counting;

/// <summary>
/// Reads one index play, such as <c>13 v 2: hit below -1</c>. What the line leaves out is filled in only where a
/// counter could mean one thing. Each method throws <see cref="BadInputException"/> with the cause, for the caller to
/// place.
/// </summary>
internal static partial class PlayLine
{
    public const string Example = "16 v 10: stand at 0 or more, else hit";

    private const int LongestLine = 300;

    private static readonly HashSet<string> Fillers = [.. "at if when is of a down".Split(' ')];

    public static bool NamesAPlay(string typed) => IsInsurance(typed) || Situation(typed).Success;

    public static bool IsInsurance(string typed) => Insurance().IsMatch(Threshold.Normalized(typed));

    /// <summary>The count from which a line such as <c>Insurance: 3+</c>, or a bare count, insures.</summary>
    public static double InsuranceIndex(string typed)
    {
        var (threshold, words) = CountAndWords(InsuranceWords().Replace(Threshold.Normalized(typed), " "));
        if (words.Count > 0 || threshold.Upward == false)
            throw new BadInputException("Give only the count from which to insure, as in 'insurance: 3'.");
        return threshold.Index;
    }

    public static IndexPlay Read(string typed, Policy chart)
    {
        var parts = Situation(typed).Groups;
        if (!parts[0].Success || CardWords.Upcard(parts["upcard"].Value) is not { } upcard)
            throw new BadInputException($"It names no hand and upcard. Write it like '{Example}'.");
        if (HandLabels.Rows(parts["hand"].Value, HandGroup.Hard) is not [var row])
            throw new BadInputException("Name one hand before the 'v', such as 16, soft 18, A7 or 10,10.");

        var (threshold, words) = CountAndWords(parts["rest"].Value);
        var (named, otherwise) = MovesIn(words);
        var move = named ?? UsualMove(row, upcard, chart.Cells.Rules);
        var other = otherwise ?? OtherMove(move, row, upcard, chart);
        if (move == other)
            throw new BadInputException($"It has {move.Name()} on both sides of the count.");
        if (row.Group != HandGroup.Pair && (move == Split || other == Split))
            throw new BadInputException("Only a pair can be split. Write it like 10,10.");

        var upward = threshold.Upward ?? GainsWithTheCount(move, other, row);
        var isPair = row.Group == HandGroup.Pair;
        var (total, soft) = isPair ? Cards.Sum(row.Number, row.Number) : (row.Number, row.Group == HandGroup.Soft);
        var (atOrAbove, below) = upward ? (move, other) : (other, move);
        return new IndexPlay(total, soft, isPair ? row.Number : 0, upcard, threshold.Index, atOrAbove, below);
    }

    private static Match Situation(string typed) =>
        HandAndUpcard().Match(typed.Length > LongestLine ? "" : Threshold.Normalized(typed));

    private static (Threshold Threshold, List<string> Words) CountAndWords(string text)
    {
        if (Threshold.Find(CountWords().Replace(text, " "), out var otherText) is not { } threshold)
            throw new BadInputException("Give it one count, such as 3, 3+, >= 3 or below -1.");
        return (threshold, [.. Separators().Split(otherText).Where(word => word != "" && !Fillers.Contains(word))]);
    }

    /// <summary>The move that the count is about, and the move on its other side.</summary>
    private static (Move? Named, Move? Otherwise) MovesIn(List<string> words)
    {
        if (words.Find(word => MoveWords.Move(word) is null && !IsElse(word)) is { } unknown)
            throw new BadInputException(
                $"{PolicyProblems.Quote(unknown)} is not understood. Write it like '{Example}'."
            );
        return words.Select(MoveWords.Move).ToArray() switch
        {
            [] => (null, null),
            [{ } move] => (move, null),
            [null, { } other] => (null, other),
            [{ } move, null, { } other] => (move, other),
            _ => throw new BadInputException($"Say which move goes with the count, as in '{Example}'."),
        };

        static bool IsElse(string word) => word is "else" or "otherwise";
    }

    /// <summary>Published lists often give only the hand and the count.</summary>
    private static Move UsualMove(ChartRow row, int upcard, Rules rules) =>
        row switch
        {
            (HandGroup.Hard, >= 14 and <= 16) when rules.Surrender && upcard >= 8 => throw new BadInputException(
                "Under these rules it could mean stand or surrender. Name the move."
            ),
            (HandGroup.Hard, >= 12 and <= 16) => Stand,
            (HandGroup.Hard, <= 11) => DoubleDown,
            (HandGroup.Pair, 10) => Split,
            _ => throw new BadInputException($"Name its move, as in '{Example}'."),
        };

    /// <summary>
    /// The chart's move, or where that is the named one, the only other that is ever weighed against it.
    /// </summary>
    private static Move OtherMove(Move move, ChartRow row, int upcard, Policy chart)
    {
        var opening = row.Opening(chart.Cells, upcard);
        var first = chart.GreedyMove(opening);
        var total = ChartRow.TotalOf(chart.Cells[opening]);
        var afterHit = total.AfterHit(chart.Cells, upcard);
        Move? later = afterHit >= 0 ? chart.GreedyMove(afterHit) : null;
        Move? other = (move, row.Group) switch
        {
            (Stand, HandGroup.Hard) when row.Number >= 12 => Hit,
            (Hit, _) when first == Surrender => null,
            _ when first != move => first,
            (Hit, HandGroup.Hard) => row.Number >= 12 ? Stand : DoubleDown,
            (DoubleDown, _) or (Surrender, HandGroup.Hard) => later,
            (Split, _) when row.Number != 8 || !chart.Cells.Rules.Surrender => later,
            _ => null,
        };
        return other
            ?? throw new BadInputException($"Name the move on the other side of the count too, as in '{Example}'.");
    }

    /// <summary>
    /// A shoe rich in tens favours standing, doubling and surrendering. Other pairs of moves go either way.
    /// </summary>
    private static bool GainsWithTheCount(Move move, Move other, ChartRow row)
    {
        if (Beats(move, other) != Beats(other, move))
            return Beats(move, other);
        throw new BadInputException($"Say on which side of the count to {move.Name()}, with 'or more' or 'below'.");

        bool Beats(Move high, Move low) =>
            (high, low) switch
            {
                (Stand, Hit) or (DoubleDown, Hit or Stand) => true,
                (Split, Stand) => row.Number is 9 or 10,
                (Surrender, Hit) => row is (HandGroup.Hard, <= 16) or (HandGroup.Pair, 7),
                _ => false,
            };
    }

    [GeneratedRegex(
        @"^(?<hand>.+?)\s*(?:versus|against|vs?\.?)\s*(?:dealer(?:'s)?\s*)?"
            + @"(?<upcard>1[01]|[1-9]|ace|ten|[atjqk])(?![a-z0-9]|\.[0-9])(?<rest>.*)$"
    )]
    private static partial Regex HandAndUpcard();

    [GeneratedRegex(@"^\W*(?:take |buy )?insur(?:e|ance)\b")]
    private static partial Regex Insurance();

    [GeneratedRegex(@"\b(?:take|buy|insure|insurance|yes|any|(?:vs?\.? *)?(?:ace|a)|else (?:no|decline))\b")]
    private static partial Regex InsuranceWords();

    [GeneratedRegex(@"\b(?:(?:true |running )?count|index|[tr]c)(?![a-z])")]
    private static partial Regex CountWords();

    [GeneratedRegex(@"[\s,;:|()@]+|(?<=[a-z])\.|\.$")]
    private static partial Regex Separators();
}
