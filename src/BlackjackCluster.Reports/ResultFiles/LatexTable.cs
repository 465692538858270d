using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using BlackjackCluster.Analysis.Statistics;

namespace BlackjackCluster.Reports.ResultFiles;

/// <summary>The comparison as a <c>tabular</c>, which needs no package but booktabs.</summary>
internal static partial class LatexTable
{
    /// <summary>The letters beyond ASCII that LaTeX can set in its default font encoding.</summary>
    private const string Accented =
        "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĆćČčĚěĞğİıŁłŃńŐőŒœŘřŚśŞşŠšŰűŹźŻżŽž×±–—…";

    /// <summary>The small Greek letters, in Unicode's order from alpha on.</summary>
    private static readonly string[] Greek = (
        @"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o \pi \rho "
        + @"\varsigma \sigma \tau \upsilon \varphi \chi \psi \omega"
    ).Split(' ');

    public static string Of(Comparison comparison)
    {
        var sweep = comparison.Results.Sweep;
        var (title, unit) = (Escape(sweep.Objective.Title), sweep.Problem.Unit);
        string[] lines =
        [
            @"% Written by bjc. It needs \usepackage{booktabs}. Intervals are 95%.",
            $"% {comparison.Basis}",
            @"\begin{tabular}{rlrrrrrc}",
            @"\toprule",
            $@" & & \multicolumn{{2}}{{c}}{{Tuning}} & & & \multicolumn{{2}}{{c}}{{{title}}} \\",
            @"\cmidrule(lr){3-4} \cmidrule(l){7-8}",
            $@" & Method & trials & {unit} & Seeds & {char.ToUpperInvariant(unit[0])}{unit[1..]} & IQM & interval \\",
            @"\midrule",
            .. comparison.Contenders.Select(Row),
            @"\bottomrule",
            @"\end{tabular}",
        ];
        return string.Concat(lines.Select(line => $"{line}\n"));
    }

    /// <summary>Users' text as text. A character that LaTeX has no glyph for is shown as its code point.</summary>
    public static string Escape(string text) =>
        Ligature().Replace(string.Concat(text.EnumerateRunes().Select(Escape)), "$1{}");

    /// <summary>The first of two characters that LaTeX would join into a dash or a quotation mark.</summary>
    [GeneratedRegex(@"([-'])(?=\1)")]
    private static partial Regex Ligature();

    private static string Escape(Rune letter) =>
        letter.Value switch
        {
            '#' or '$' or '%' or '&' or '_' or '{' or '}' => $@"\{letter}",
            '\\' => @"\textbackslash{}",
            '~' => @"\textasciitilde{}",
            '^' => @"\textasciicircum{}",
            '<' => @"\textless{}",
            '>' => @"\textgreater{}",
            '|' => @"\textbar{}",
            '`' => @"\textasciigrave{}",
            '"' => @"\texttt{\char34}",

            >= ' ' and <= '~' => $"{letter}",
            >= 'α' and <= 'ω' => $"${Greek[letter.Value - 'α']}$",
            _ when Accented.Contains($"{letter}", StringComparison.Ordinal) => $"{letter}",
            _ => $"[U+{letter.Value:X4}]",
        };

    private static string Row(ContenderSummary row)
    {
        var objective = row.Winner.Objective;
        string[] cells =
        [
            $"{row.Winner.Rank}",
            Escape(row.Name),
            Whole(row.Contender.Trials),
            Whole(row.Contender.TuningHands),
            Whole(row.Winner.Scores.Count),
            Whole(row.Winner.Hands),
            objective is null ? "--" : $"${Number(objective.InterquartileMean)}$",
            Range(objective?.InterquartileInterval),
        ];
        return $@"{string.Join(" & ", cells)} \\";
    }

    private static string Range(Interval? interval) =>
        interval is var (low, high) ? $@"$[{Number(low)},\ {Number(high)}]$" : "--";

    private static string Whole(long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    private static string Number(double value) =>
        value.ToString("G4", CultureInfo.InvariantCulture).Split('E') switch
        {
            [var digits, var power] => $@"{digits} \times 10^{{{int.Parse(power, CultureInfo.InvariantCulture)}}}",
            var plain => plain[0],
        };
}
