using System.Text.RegularExpressions;
using BlackjackCluster.Game;
using static BlackjackCluster.Game.Move;

namespace BlackjackCluster.Policies.Words;

/// <summary>The names and codes of moves that mean the same in every chart.</summary>
internal static partial class MoveWords
{
    public const string Known = "H, S, D, Dh, Ds, P, Ph, R, Rh, Rs, Rp, Y or N";

    private static readonly HashSet<string> Fillers =
    [
        .. "if is allowed permitted possible offered available able can you".Split(' '),
        .. "otherwise else or then always down only".Split(' '),
    ];

    /// <summary>A move by its name, its abbreviation or its letter.</summary>
    public static Move? Move(string typed) =>
        typed.Trim().ToLowerInvariant() switch
        {
            "s" or "st" or "std" or "stand" or "stay" or "stick" or "hold" => Stand,
            "h" or "ht" or "hit" or "twist" or "draw" => Hit,
            "d" or "dd" or "db" or "dbl" or "doub" or "double" or "doubledown" => DoubleDown,
            "p" or "sp" or "spl" or "split" => Split,
            "r" or "sr" or "su" or "sur" or "surr" or "surrender" => Surrender,
            _ => null,
        };

    /// <summary>
    /// An entry such as <c>Ds</c>, <c>D/S</c>, <c>Y/N</c> or <c>double if allowed, otherwise stand</c>.
    /// </summary>
    public static ChartCode? Code(string typed)
    {
        if (typed.Length is 0 or > TypedText.LongestLabel)
            return null;

        // A star marks a footnote, and an enum prints with its type.
        var text = EnumType().Replace(typed.ToLowerInvariant().TrimEnd('*'), "");
        var needsDas = DoubleAfterSplit().IsMatch(text);
        text = DoubleAfterSplit()
            .Replace(text, " ")
            .Replace("if not", "else")
            .Replace("don't", "no")
            .Replace("do not", "no");
        var words = Separators().Split(text).Where(word => word.Length > 0 && !Fillers.Contains(word)).ToArray();
        var code = words switch
        {
            ["y" or "yes" or "true"] => ChartCode.Yes,
            ["n" or "no" or "false" or "nosplit"] or ["no" or "dont", "split"] => ChartCode.No,
            ["y" or "yes", "n" or "no"] or ["yn"] => ChartCode.Yes with { SplitNeedsDas = true },
            [var only] when Move(only) is { } move => ChartCode.Of(move),
            [var only] => Joined(only),
            [var first, var second] => OrElse(Move(first), Move(second)),
            _ => null,
        };
        if (!needsDas)
            return code;
        return code is { Order: [Split, ..] } ? code with { SplitNeedsDas = true } : null;
    }

    /// <summary>Two codes with nothing between them. Wikipedia's charts write U for surrender.</summary>
    private static ChartCode? Joined(string word)
    {
        var halves = JoinedCodes().Match(word).Groups;
        return OrElse(halves[1].Value == "u" ? Surrender : Move(halves[1].Value), Move(halves[2].Value));
    }

    private static ChartCode? OrElse(Move? first, Move? second) =>
        (first, second) switch
        {
            (DoubleDown, Hit or Stand) or (Surrender, Hit or Stand or Split) => new([first.Value, second.Value]),
            (Split, Hit or Stand) => new([Split, second.Value]) { SplitNeedsDas = true },
            (Split, DoubleDown) => new([Split, DoubleDown, Hit]) { SplitNeedsDas = true },
            _ => null,
        };

    [GeneratedRegex("^(d|double|p|r|u(?!p)|sur|surrender)(h|hit|s|st|stand|d|p|sp|split)$")]
    private static partial Regex JoinedCodes();

    [GeneratedRegex(@"\b(?:das|doubl(?:e|ing)(?: down)? after (?:a )?split(?:ting)?)\b")]
    private static partial Regex DoubleAfterSplit();

    [GeneratedRegex(@"^(?:player)?(?:actions?|moves?|decisions?)\.")]
    private static partial Regex EnumType();

    [GeneratedRegex(@"[\s/\\_,()-]+|\.$")]
    private static partial Regex Separators();
}
