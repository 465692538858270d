using BlackjackCluster.Game;
using static BlackjackCluster.Reports.PolicyProblems;

namespace BlackjackCluster.Reports;

/// <summary>Reads a strategy chart: a row per hand and a column per upcard, in one block or in sections.</summary>
internal sealed class StrategyChartReader(CellTable cells, char separator, PolicyProblems problems)
{
    private static readonly ChartCode[] Standing =
    [
        .. Enumerable.Repeat(new ChartCode(Move.Stand, Move.Stand), Cards.Values),
    ];

    private readonly Dictionary<ChartRow, (int Line, ChartCode[] Codes)> chart = [];
    private HandGroup section = HandGroup.Hard;

    public PolicyFile Read(IEnumerable<SheetRow> rows)
    {
        var firstHeader = rows.First(ChartColumns.IsHeader);
        var columns = new ChartColumns(firstHeader, separator, problems);
        foreach (var row in rows)
        {
            if (ChartColumns.IsHeader(row))
            {
                columns = new ChartColumns(row, separator, problems);
                NoteSection(row.Fields.Where(field => ChartLabels.Card(field) is null));
            }
            else if (row.Fields.Any(ChartProse.HidesEntries))
            {
                problems.Add(
                    row,
                    "a row's entries are all in one field. Separate them as the header does, and close any open quote."
                );
            }
            else if (row.Line < firstHeader.Line && !ChartProse.CouldBeEntries(row.Fields))
            {
                // A title may well start like a hand: 4-8 decks, S17.
                NoteHeading(row);
            }
            else
            {
                Read(row, columns.Split(row));
            }
        }

        problems.ThrowIfAny();
        var moves = new Move[cells.Count];
        var coversAllCells = true;
        HashSet<ChartRow> missing = [];
        foreach (var number in cells.FileOrder)
        {
            var cell = cells[number];
            var codes = (cell.CanSplit ? Typed(new ChartRow(HandGroup.Pair, cell.Pair)) : null)
                ?? Total(ChartRow.TotalOf(cell));
            coversAllCells &= codes is not null;
            if (codes is not null)
                moves[number] = codes[cell.Upcard - Cards.Lowest].In(cell, cells.Rules);
            else if (number < cells.ReachableCount && missing.Add(ChartRow.TotalOf(cell)))
                problems.Add(
                    $"the row for {(cell.CanSplit ? $"{new ChartRow(HandGroup.Pair, cell.Pair)} or " : "")}{ChartRow.TotalOf(cell)} is missing, and that hand can occur in play. Add it."
                );
        }

        problems.ThrowIfAny();
        return new PolicyFile(Policy.FromMoves(cells, moves), coversAllCells);
    }

    private void NoteHeading(SheetRow row) => NoteSection(ChartProse.IsLegend(row) ? [] : row.Fields);

    private void NoteSection(IEnumerable<string> fields)
    {
        var words = fields.Where(field => field.Length > 0).ToList();
        var headings = separator == Sheet.Spaces ? [string.Join(' ', words)] : words;
        section = headings.Select(ChartLabels.Section).FirstOrDefault(group => group is not null) ?? section;
    }

    private void Read(SheetRow row, ChartLine line)
    {
        var codes = line.Entries.Select(ChartCode.Parse).ToArray();
        if (codes.All(code => code is null))
            NoteHeading(row);
        else
            NoteSection(line.Others.Where(other => ChartCode.Parse(other) is null));
        var hands = ChartLabels.Rows(line.Label, section);
        if (hands.Count == 0)
        {
            // Any other row is a title, a heading, a note or a legend.
            if (ChartProse.HasEntries(row) && (codes.All(code => code is not null) || !ChartProse.IsLegend(row)))
                problems.Add(
                    row,
                    $"{Quote(line.Label)} names no hand{Among()}. Write it like {ChartLabels.Examples}. If a spreadsheet made a date or a number of it, format the column as text."
                );
        }
        else if (Array.IndexOf(codes, null) is >= 0 and var column)
        {
            var entry = line.Entries[column].Length == 0 ? "missing" : Quote(line.Entries[column]);
            problems.Add(
                row,
                $"the entry for {Quote(line.Label)} against {Cards.Name(Cards.Lowest + column)} is {entry}. Use {ChartCode.Known}."
            );
        }
        else if (ChartCode.Parse(line.AfterEntries) is not null)
        {
            problems.Add(row, $"{Quote(line.Label)} has more entries than there are upcards. Give it ten.");
        }
        else
        {
            Add(row, line, hands, codes!);
        }
    }

    private string Among() =>
        section == HandGroup.Hard ? "" : $" in a section of {(section == HandGroup.Soft ? "soft totals" : "pairs")}";

    private void Add(SheetRow row, ChartLine line, IReadOnlyList<ChartRow> hands, ChartCode[] codes)
    {
        if (hands[0].Group != HandGroup.Pair && Array.FindIndex(codes, code => code.Splits) is >= 0 and var column)
        {
            problems.Add(
                row,
                $"{Quote(line.Entries[column])} is illegal for {hands[0]} against {Cards.Name(Cards.Lowest + column)}: only a pair can be split. Write a pair like 8,8."
            );
            return;
        }

        foreach (var hand in hands)
        {
            if (!chart.TryAdd(hand, (row.Line, codes)) && !chart[hand].Codes.SequenceEqual(codes))
                problems.Add(
                    row,
                    $"{Quote(line.Label)} conflicts with row {chart[hand].Line}, which plays {hand} differently. Keep one."
                );
        }
    }

    private ChartCode[]? Typed(ChartRow hand) => chart.GetValueOrDefault(hand).Codes;

    /// <summary>A total's row, or what charts mean by leaving it out.</summary>
    private ChartCode[]? Total(ChartRow hand)
    {
        if (Typed(hand) is { } codes)
            return codes;
        if (hand is { Group: HandGroup.Hard, Number: 4 })
            return Typed(hand with { Number = 5 });
        var last = ChartRow.All(hand.Group).LastOrDefault(chart.ContainsKey);
        return hand.Number == 21 || (hand.Number > last.Number && Typed(last)?.SequenceEqual(Standing) == true)
            ? Standing
            : null;
    }
}
