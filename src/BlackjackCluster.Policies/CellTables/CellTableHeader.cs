using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.CellTables;

/// <summary>Where a cell table has each column, and what the columns of a cell may hold.</summary>
internal sealed class CellTableHeader
{
    private static readonly string[] CellColumns = Cell.ColumnNames.Split(',');

    private readonly List<string> names;
    private readonly int[] cellColumns;
    private readonly int[] probabilityColumns;
    private readonly int actionColumn;
    private readonly int illegalColumn;

    public CellTableHeader(SheetRow row, Place place, PolicyProblems problems)
    {
        names = [.. row.Fields.Select(ColumnName)];
        cellColumns = [.. CellColumns.Select(Find)];
        probabilityColumns = [.. Moves.All.ToArray().Select(move => Find($"p_{move.Name()}"))];
        actionColumn = Find("action");
        illegalColumn = Find(CellTableFile.IllegalColumn);
        var lacking = string.Join(", ", CellColumns.Except(names));
        if (lacking.Length > 0)
            problems.Add(
                place,
                $"the header lacks {lacking}. 'bjc oracle --csv FILE' writes a table with every column."
            );
        if (actionColumn < 0 && probabilityColumns.All(column => column < 0))
            problems.Add(place, "the header has neither action nor p_stand to p_surrender. Add one or both.");
        problems.ThrowIfAny();

        int Find(string name)
        {
            if (names.IndexOf(name) != names.LastIndexOf(name))
                problems.Add(place, $"the header has {name} twice. Keep one.");
            return names.IndexOf(name);
        }
    }

    public int Width => names.Count;

    public static bool Is(SheetRow row) =>
        row.Fields.Select(ColumnName).Intersect(CellColumns).Count() > CellColumns.Length / 2;

    public bool IsRepeatedBy(SheetRow row) => row.Fields.Select(ColumnName).SequenceEqual(names);

    public string Action(SheetRow row) => row[actionColumn];

    public string Probability(SheetRow row, Move move) => row[probabilityColumns[(int)move]];

    public string IllegalProbability(SheetRow row) => row[illegalColumn];

    /// <summary>The cell's nine columns, with null for each that is not understood.</summary>
    public int?[] CellValues(SheetRow row) =>
        [.. CellColumns.Zip(cellColumns, (name, column) => ValueOf(name, row[column]))];

    /// <summary>What is wrong with one of <see cref="CellValues"/>.</summary>
    public string ProblemWith(SheetRow row, int value)
    {
        var allowed = CellColumns[value] switch
        {
            "upcard" => "2 to 11, where 11 is the ace",
            "pair" => "the pair's rank from 2 to 11, or 0",
            "total" => "a whole number from 4 to 21",
            "depth" => "a whole number from 0 to 3",
            _ => "0 or 1",
        };
        return $"{CellColumns[value]} is {PolicyProblems.Quote(row[cellColumns[value]])}. Use {allowed}.";
    }

    private static string ColumnName(string typed) => Spelling.Fold(typed).Replace('-', '_').Replace(' ', '_');

    private static int? ValueOf(string column, string typed) =>
        column switch
        {
            "upcard" => CardWords.Card(typed),
            "pair" => TypedText.Number(typed) == 0 ? 0 : CardWords.Card(typed),
            "total" or "depth" => TypedText.SmallInteger(typed),
            _ => TypedText.Flag(typed) is { } flag ? Convert.ToInt32(flag) : null,
        };
}
