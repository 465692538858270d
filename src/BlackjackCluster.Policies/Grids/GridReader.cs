using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Policies.Words;
using static BlackjackCluster.Policies.PolicyProblems;

namespace BlackjackCluster.Policies.Grids;

/// <summary>
/// Reads a strategy chart: a row per hand and a column per upcard or the reverse, in one block or several.
/// </summary>
internal sealed class GridReader(Sheet sheet, GridHeader header, Section section, Reading reading)
{
    private readonly Vocabulary vocabulary = reading.Vocabulary;

    /// <summary>The rows that have been read under the present header.</summary>
    private readonly List<(Place Place, string Label)> block = [];
    private bool isJustAfterHeading = true;

    public static void Read(Sheet sheet, Section section, Reading reading)
    {
        SideColumns.RefuseValues(sheet, reading);
        foreach (var pane in GridPanes.Of(sheet))
        {
            var first = pane.Rows.First(GridHeader.Is);
            new GridReader(pane, GridHeader.Of(first, pane, reading), section, reading).ReadRows(first.Line);
        }
    }

    /// <summary>Whether the sheet looks like a chart with no header: most rows have ten or so short fields.</summary>
    public static bool IsHeadless(Sheet sheet) =>
        2 * sheet.Rows.Count(row => row.Filled.Count() is >= 10 and <= 14 && row.Filled.Count(IsLikeEntry) >= 10)
        > sheet.Rows.Count;

    public static void ReadHeadless(Sheet sheet, Section section, Reading reading)
    {
        var first = sheet.Rows.First(row => row.Filled.Count(IsLikeEntry) >= 10);
        if (sheet.Rows.All(row => row.Filled.Count() <= 10))
            throw reading.Problems.Fatal(
                sheet.PlaceOf(first),
                "the rows name no hands. Add a first column that does, with labels like 16, A7 and 8,8."
            );
        var upcards = reading.Options.Upcards
            ?? throw reading.Problems.Fatal(
                new Place(sheet.Source),
                $"found no header that names the upcards. {GridHeader.UpcardsFlag}"
            );
        var header = GridHeader.Assumed(first.Fields.TakeWhile(field => field.Length == 0).Count(), upcards);
        new GridReader(sheet, header, section, reading).ReadRows(first.Line);
    }

    private static bool IsLikeEntry(string field) =>
        field.Length <= 3 || TypedText.SmallInteger(field) is not null || MoveWords.Code(field) is not null;

    private void ReadRows(int firstLine)
    {
        foreach (var row in sheet.Rows.Where(row => !Prose.IsRule(row)))
        {
            if (GridHeader.Is(row))
                StartBlock(row);
            else if (row.Fields.Any(Prose.HidesEntries))
                Refuse(
                    row,
                    "a row's entries are all in one field. Separate them as the header does, and close any open quote."
                );
            else if (row.Line < firstLine && !Prose.CouldBeEntries(row.Fields, vocabulary))
                ReadProse(row); // A title may well start like a hand: 4-8 decks, S17.
            else
                Read(row, GridLine.Of(row, header, sheet.Separator, vocabulary));
        }

        EndBlock();
    }

    private void StartBlock(SheetRow row)
    {
        EndBlock();
        header = GridHeader.Of(row, sheet, reading);
        var names = header.Columns.Select(column => column.Name);

        // A section usually continues under a repeated header. A table of surrenders ends there, because a Y in the
        // next block may well mean split.
        if (!TryHeading(row, row.Filled.Except(names)) && !isJustAfterHeading && section.IsSurrender)
            section = Section.Hard with { Line = row.Line };
        if (header.NamesHands)
            reading.UpcardFirstPart ??= sheet.PlaceOf(row);
    }

    private void EndBlock()
    {
        if (
            !header.NamesHands
            && block.Count >= Prose.FewestEntries
            && block.TrueForAll(row => CardWords.Upcard(row.Label) is not null)
        )
            reading.SymmetricPart ??= block[0].Place;
        block.Clear();
    }

    private bool TryHeading(SheetRow row, IEnumerable<string> fields)
    {
        var headings = sheet.Separator == Sheet.Spaces ? [string.Join(' ', fields)] : fields;
        if (headings.Select(Section.OfHeading).FirstOrDefault(found => found is not null) is not { } opened)
            return false;

        // A column beside the chart may repeat the heading on every row.
        if (opened != section with { Line = 0 })
            section = opened with { Line = row.Line };
        isJustAfterHeading = true;
        return true;
    }

    /// <summary>Reads a row that holds no moves: a heading, a legend, a title or a note.</summary>
    private void ReadProse(SheetRow row)
    {
        if (TryLegend(row, [.. row.Filled]) || Prose.IsLegend(row) || TryHeading(row, row.Filled))
            return;
        reading.Skip(sheet.PlaceOf(row), row.Text);
    }

    private bool TryLegend(SheetRow row, IReadOnlyList<string> fields)
    {
        var place = sheet.PlaceOf(row);
        if (vocabulary.LearnFrom(string.Join(' ', fields), place, reading.Problems))
            return true;
        return fields is [{ Length: <= 3 } entry, var meaning]
            && entry.All(char.IsLetter)
            && !HandLabels.IsLabel(entry)
            && vocabulary.Learn(entry, meaning, place, reading.Problems);
    }

    private void Read(SheetRow row, GridLine line)
    {
        var isLabel = header.NamesHands ? CardWords.Upcard(line.Label) is not null : HandLabels.IsLabel(line.Label);
        // A line that starts with the word "A" may be a sentence, and not a row of aces.
        var isSentence =
            sheet.Separator == Sheet.Spaces
            && line.Label is "A" or "a"
            && !Prose.CouldBeEntries(row.Fields, vocabulary);
        if (!isLabel && TryLegend(row, row.Filled.Count() == 2 ? [.. row.Filled] : []))
            return;
        if ((!isLabel || isSentence) && !IsMeantToBePlayed(row, line))
        {
            ReadProse(row);
            return;
        }

        if (!TryLegend(row, line.Others))
            TryHeading(row, line.Others.Where(other => !vocabulary.IsCode(other)));
        var entries = line.Entries;
        if (
            entries[0].StartsWith("always", StringComparison.OrdinalIgnoreCase)
            && entries.Skip(1).All(entry => entry.Length == 0)
        )
            entries = [.. entries.Select(_ => entries[0])];

        if (vocabulary.IsCode(line.AfterEntries) || TypedText.SmallInteger(line.AfterEntries) is not null)
            Refuse(row, $"{Quote(line.Label)} has more entries than the header has columns. Give it {entries.Count}.");
        else if (sheet.Separator == Sheet.Spaces && entries[^1].Length == 0)
            Refuse(
                row,
                $"the entry for {Quote(line.Label)} against {header.Columns[^1].Name} is missing, or another is. "
                    + "Between spaces, write - for a blank."
            );
        else if (header.NamesHands && !isLabel && SideColumns.BlankProblem(header.Row!, sheet) is { } blank)
            throw reading.Problems.Fatal(sheet.PlaceOf(header.Row!), blank);
        else if (header.NamesHands && !isLabel)
            Refuse(
                row,
                $"{Quote(line.Label)} names no upcard, though the columns seem to be hands. "
                    + "Keep only the rows or columns of the upcards 2 to 10 and A."
            );
        else
            Add(sheet.PlaceOf(row), line.Label, entries);
    }

    /// <summary>Whether a row with an unknown label has entries all the same, known or not.</summary>
    private bool IsMeantToBePlayed(SheetRow row, GridLine line)
    {
        var known = line.Entries.Count(vocabulary.IsCode);
        if (known == line.Entries.Count)
            return true;
        if (Prose.IsLegend(row) || row.Text.Contains('=', StringComparison.Ordinal))
            return false;
        if (sheet.Separator == Sheet.Spaces)
        {
            var isRepeated = row.Fields.CountBy(word => word).Any(word => word.Value >= 4);
            return Prose.CouldBeEntries(row.Fields, vocabulary)
                && (isRepeated || row.Fields.Count(vocabulary.IsCode) >= 4);
        }

        var filled = line.Entries.Count(entry => entry.Length > 0);
        var isHeading = Section.OfHeading(row.Text) is not null || row.Filled.Distinct().Count() == 1;
        return !isHeading && (filled >= Prose.FewestEntries || known > 0);
    }

    private void Add(Place place, string label, IReadOnlyList<string> entries)
    {
        isJustAfterHeading = false;
        block.Add((place, label));
        foreach (var (name, entry) in header.Columns.Select(column => column.Name).Zip(entries))
        {
            var hand = header.NamesHands ? name : label;
            var upcard = CardWords.Upcard(header.NamesHands ? label : name)!.Value;
            reading.Add(new Statement(place, section, hand, upcard, Outcome.OfField(entry)));
        }
    }

    private void Refuse(SheetRow row, string problem) => reading.Problems.Add(sheet.PlaceOf(row), problem);
}
