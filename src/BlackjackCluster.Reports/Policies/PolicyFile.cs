using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Sweeps;

namespace BlackjackCluster.Reports;

/// <summary>A user's policy, read from a cell table or a strategy chart.</summary>
/// <param name="Policy">It stands in any cell that the file leaves out.</param>
/// <param name="CoversAllCells">False if the file leaves out cells that cannot occur.</param>
internal sealed record PolicyFile(Policy Policy, bool CoversAllCells)
{
    public const int MostBytes = 8 << 20,
        MostLines = 50_000,
        LongestLine = 10_000;

    /// <summary>The header must be among this many rows that are not blank.</summary>
    private const int HeaderRows = 100;

    public static PolicyFile Load(string path, Rules rules) => Parse(UserText.Read(path, MostBytes), path, rules);

    /// <summary>Throws <see cref="BadInputException"/> with problems that begin with <paramref name="source"/>.</summary>
    public static PolicyFile Parse(string text, string source, Rules rules)
    {
        var (cells, problems) = (CellTable.For(rules), new PolicyProblems(source));
        CheckLines(text, source);

        // The separator is the one under which a header appears, so a title's commas or decimal commas cannot mislead.
        foreach (var separator in Sheet.Separators)
        {
            var rows = Sheet.Rows(text, separator).Select(Uncommented).OfType<SheetRow>();
            if (rows.Take(HeaderRows).FirstOrDefault(CellTableReader.IsHeader) is { } header)
                return new CellTableReader(cells, header, problems).Read(rows.Where(row => row.Line > header.Line));
            if (rows.Take(HeaderRows).Any(ChartColumns.IsHeader))
                return new StrategyChartReader(cells, separator, problems).Read(rows);
        }

        throw new BadInputException(
            $"{source}: found no header. A cell table has the columns {CellTableFile.CellHeader} and action or p_stand to p_surrender. "
                + "A strategy chart has a row per hand and a column per upcard, 2 to 10 and A. 'bjc oracle' prints a chart, and writes a table with --csv."
        );
    }

    /// <summary>Every metric, with null for those that need cells which the file leaves out.</summary>
    public IReadOnlyList<(string Name, double? Value)> Metrics()
    {
        var score = Oracle.For(Policy.Cells.Rules).Score(Policy);
        return
        [
            .. Metric.All.Select(metric =>
                (metric.Name, metric.NeedsAllCells && !CoversAllCells ? (double?)null : metric.Of(score))
            ),
        ];
    }

    /// <summary>Null for a comment. NumPy puts # before a header, and Markdown before a section.</summary>
    private static SheetRow? Uncommented(SheetRow row)
    {
        if (!row[0].StartsWith('#'))
            return row;
        var bare = row with { Fields = [row[0].TrimStart('#', ' '), .. row.Fields.Skip(1)] };
        return
            CellTableReader.IsHeader(bare)
            || ChartColumns.IsHeader(bare)
            || ChartLabels.Section(string.Join(' ', bare.Fields)) is not null
            ? bare
            : null;
    }

    private static void CheckLines(string text, string source)
    {
        var number = 0;
        foreach (var line in text.AsSpan().TrimEnd().EnumerateLines())
        {
            if (++number > MostLines || line.Length > LongestLine)
                throw new BadInputException(
                    $"{source}, row {number}: a policy file has at most {MostLines:N0} lines of {LongestLine:N0} characters. Check that it is the right file."
                );
        }
    }
}
