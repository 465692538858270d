using BlackjackCluster.Game.Text;
using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Policies.Formats;
using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.Counting;

/// <summary>
/// Reads a table of index plays from text or a workbook. Each row is put in the words of a <see cref="PlayLine"/>, by
/// the header if there is one.
/// </summary>
internal sealed class PlayTable(Sheet sheet, Reading reading, PlayList plays)
{
    private const int MostRowsAboveHeader = 20;

    private enum Column
    {
        Unknown,
        Hand,
        Upcard,
        Count,
        Direction,
        Move,
        OtherMove,
        MoveAtOrAbove,
        MoveBelow,
    }

    public static void ReadFile(string path, Reading reading, PlayList plays)
    {
        var bytes = UserText.ReadBytes(path, PolicyLimits.Bytes);
        var format = FileFormats.Of(bytes, path);
        if (format == FileFormat.Text)
        {
            ReadText(UserText.FromBytes(bytes, path, PolicyLimits.Bytes), path, reading, plays);
            return;
        }

        // Unpacking first holds the workbook to the limit on its size.
        if (format == FileFormat.Zip)
            bytes = UnsavedFormulas.Marked(ZipFiles.Unpack(bytes, path), path, reading.Problems) ?? bytes;
        Read([.. Workbooks.Read(bytes, path, reading).Select(tab => tab.Sheet)], path, reading, plays);
    }

    public static void ReadText(string text, string source, Reading reading, PlayList plays)
    {
        // The last way to cut the text is by spaces, which only keeps a header's words together if each is one word.
        var cuts = TextSheets.Of(PastedChart.WithoutFences(text), source).ToList();
        var sheet = cuts.Find(cut => HeaderOf(cut) is not null)
            ?? cuts.Find(cut =>
                cut.Separator != ',' && cut.Rows.Count(row => row.Width > 1) * 2 > cut.Rows.Count && cut != cuts[^1]
            )
            ?? cuts[0];
        Read([sheet], source, reading, plays);
    }

    private static void Read(List<Sheet> sheets, string source, Reading reading, PlayList plays)
    {
        if (sheets.Sum(sheet => new PlayTable(sheet, reading, plays).ReadRows()) == 0)
            reading.Problems.Add(
                new Place(source),
                "found no plays. "
                    + $"Give columns such as hand, upcard, index and move, or lines like '{PlayLine.Example}'."
            );
    }

    private static (SheetRow Row, List<Column> Columns)? HeaderOf(Sheet sheet)
    {
        foreach (var row in sheet.Rows.Take(MostRowsAboveHeader).TakeWhile(row => !PlayLine.NamesAPlay(row.Text)))
        {
            var columns = row.Fields.Select(ColumnOf).ToList();

            // "Play" heads the moves, unless no other column has the hands.
            if (!columns.Contains(Column.Hand) && columns.IndexOf(Column.Move) is >= 0 and var first)
                columns[first] = Column.Hand;
            var isProse = sheet.Separator == Sheet.Spaces && columns.Count(column => column == Column.Unknown) > 1;
            if (columns.Contains(Column.Hand) && columns.Contains(Column.Count) && !isProse)
                return (row, columns);
        }

        return null;
    }

    private static Column ColumnOf(string name)
    {
        var words = TypedText.Words(name);
        var text = Threshold.Normalized(name);
        return Has("below", "under") || (text.Contains('<') && !text.Contains('=')) ? Column.MoveBelow
            : Has("above") || text.Contains(">=") ? Column.MoveAtOrAbove
            : Has("basic", "default", "normal", "else", "otherwise") ? Column.OtherMove
            : Has("direction", "operator", "op", "comparison", "comparator", "condition") ? Column.Direction
            : Has("index", "tc", "count", "threshold") ? Column.Count
            : Has("action", "move", "deviation", "decision", "play") ? Column.Move
            : Has("hand", "player", "total", "situation") ? Column.Hand
            : Has("dealer", "upcard", "up", "vs") ? Column.Upcard
            : Column.Unknown;

        bool Has(params string[] any) => words.Intersect(any).Any();
    }

    /// <summary>Returns how many rows were taken for plays.</summary>
    private int ReadRows()
    {
        var header = HeaderOf(sheet);
        if (header is var (names, columns))
            CheckHeader(names, columns);
        var taken = 0;
        foreach (var row in sheet.Rows.Where(row => row != header?.Row && row.Text.Any(char.IsLetterOrDigit)))
        {
            if (row.Line < header?.Row.Line || row.Text.StartsWith('#') || IsProse(row))
            {
                reading.Skip(sheet.PlaceOf(row), row.Text);
                continue;
            }

            taken++;
            if ((header is { } known ? LineOf(row, known.Columns) : LineOf(row)) is { } line)
                plays.Add(line, sheet.PlaceOf(row));
        }

        return taken;
    }

    /// <summary>A title or a remark starts with neither a hand nor a play.</summary>
    private bool IsProse(SheetRow row) =>
        !PlayLine.NamesAPlay(row.Text)
        && !HandLabels.IsLabel(row.Text.Split(' ')[0])
        && (sheet.Separator == Sheet.Spaces || row.Filled.Count() == 1 || !row.Text.Any(char.IsDigit))
        && !row.Filled.Skip(1).Any(typed => typed.Length > 1 && MoveWords.Move(typed) is not null);

    private void CheckHeader(SheetRow names, List<Column> columns)
    {
        foreach (var (place, column) in columns.Index().Where(column => names[column.Index].Length > 0))
        {
            if (column == Column.Unknown)
                reading.Skip(new Place(sheet.Source, "column"), names[place]);
            else if (columns.IndexOf(column) is var first && first < place)
                throw reading.Problems.Fatal(
                    sheet.PlaceOf(names),
                    $"the columns {PolicyProblems.Quote(names[first])} and {PolicyProblems.Quote(names[place])} "
                        + "seem to hold the same thing. Keep one, or name them like hand, upcard, index, move and else."
                );
        }
    }

    /// <summary>Without a header, the hand comes first, and its upcard is beside it or in the next field.</summary>
    private string LineOf(SheetRow row)
    {
        var joint = sheet.Separator switch
        {
            ',' => ",",
            Sheet.Spaces => " ",
            _ => "; ",
        };
        var line = string.Join(joint, row.Filled);
        return PlayLine.NamesAPlay(line) ? line : $"{row.Filled.First()} v {string.Join(joint, row.Filled.Skip(1))}";
    }

    private string? LineOf(SheetRow row, List<Column> columns)
    {
        // The separator may have cut a hand such as 10,10 or "16 vs 10".
        var hand = columns.IndexOf(Column.Hand);
        if (sheet.Separator is ',' or Sheet.Spaces && row.Fields.Count > columns.Count)
            row = row.Joined(hand, row.Fields.Count - columns.Count + 1, sheet.Separator);
        if (row.Width > columns.Count)
        {
            reading.Problems.Add(sheet.PlaceOf(row), "it has more fields than the header.");
            return null;
        }

        // Within the count's own field, a comma can only be a decimal mark.
        var count = $"{Field(Column.Direction)} {Field(Column.Count).Replace(',', '.')}".Trim();
        if (PlayLine.IsInsurance(row[hand]) || PlayLine.IsInsurance(Field(Column.Move)))
            return $"insurance {count}";
        var situation = Field(Column.Upcard) is "" ? row[hand] : $"{row[hand]} v {Field(Column.Upcard)}";
        var (move, other) = (Field(Column.Move), Field(Column.OtherMove));
        if (Field(Column.MoveAtOrAbove) is not "" and var high)
            (move, count, other) = (
                high,
                $">= {count}",
                Field(Column.MoveBelow) is "" ? other : Field(Column.MoveBelow)
            );
        else if (Field(Column.MoveBelow) is not "" and var low)
            (move, count, other) = (low, $"< {count}", move);
        return $"{situation}: {move} {count}{(other is "" ? "" : $", else {other}")}";

        string Field(Column column) =>
            TypedText.IsBlank(row[columns.IndexOf(column)]) ? "" : row[columns.IndexOf(column)];
    }
}
