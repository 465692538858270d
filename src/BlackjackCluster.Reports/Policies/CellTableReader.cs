using System.Globalization;
using BlackjackCluster.Game;
using static BlackjackCluster.Reports.PolicyProblems;

namespace BlackjackCluster.Reports;

/// <summary>Reads a cell table, whose rows and columns may come in any order.</summary>
internal sealed class CellTableReader
{
    /// <summary>Five probabilities that were rounded to three decimals sum to within this of 1.</summary>
    public const double Tolerance = 0.003;

    /// <summary>A sum this near 1 is left alone, so that an export scores bit for bit as its run did.</summary>
    private const double Exact = 1e-10;

    private static readonly string[] CellColumns = CellTableFile.CellHeader.Split(',');
    private static readonly Move[] AllMoves = Moves.All.ToArray();

    private readonly CellTable cells;
    private readonly SheetRow header;
    private readonly PolicyProblems problems;
    private readonly int[] cellColumns,
        shareColumns;
    private readonly int actionColumn;
    private readonly Choice?[] choices;

    public CellTableReader(CellTable cells, SheetRow header, PolicyProblems problems)
    {
        (this.cells, this.header, this.problems) = (cells, header, problems);
        choices = new Choice[cells.Count];
        cellColumns = [.. CellColumns.Select(Find)];
        shareColumns = [.. AllMoves.Select(move => Find($"p_{move.Name()}"))];
        actionColumn = Find("action");
        if (CellColumns.Where((_, place) => cellColumns[place] < 0).ToList() is [_, ..] missing)
            problems.Add(
                header,
                $"the header lacks {string.Join(", ", missing)}. 'bjc oracle --csv FILE' writes a table with every column."
            );
        if (actionColumn < 0 && shareColumns.All(column => column < 0))
            problems.Add(header, "the header has neither action nor p_stand to p_surrender. Add one or both.");
        problems.ThrowIfAny();
    }

    public static bool IsHeader(SheetRow row) =>
        row.Fields.Select(ColumnName).Intersect(CellColumns).Count() > CellColumns.Length / 2;

    public PolicyFile Read(IEnumerable<SheetRow> rows)
    {
        foreach (var row in rows)
        {
            var values = cellColumns.Select((column, place) => CellValue(CellColumns[place], row[column])).ToArray();

            // Titles, sections, notes and repeated headers have next to no values in the cell's columns.
            if (values.Count(value => value is not null) > 2)
                Read(row, values);
            else if (IsHeader(row) && !row.Fields.Select(ColumnName).SequenceEqual(header.Fields.Select(ColumnName)))
                problems.Add(
                    row,
                    $"this header differs from that in row {header.Line}. Give all rows the same columns."
                );
        }

        problems.ThrowIfAny();
        var missing = cells.FileOrder.Where(cell => cell < cells.ReachableCount && choices[cell] is null).ToList();
        if (missing.Count > 1)
            problems.Add(
                $"{missing.Count:N0} cells that can occur under {cells.Rules} are missing. If the table is for other rules, name them with --rules."
            );
        foreach (var cell in missing.Take(5).Select(cell => cells[cell]))
            problems.Add(
                $"the reachable cell {CellTableFile.Columns(cell)} ({CellNames.Hand(cell)}) is missing. Add a row with its action."
            );
        problems.ThrowIfAny();

        var shares = Policy.FromProbabilities(cells, (cell, move) =>
            choices[cells.IndexOf(cell)]?.Shares[(int)move] ?? (move == Move.Stand ? 1 : 0)
        );
        var actions = Policy.FromMoves(cells, [.. choices.Select(choice => choice?.Action ?? Move.Stand)]);
        return new PolicyFile(shares.WithGreedyMovesOf(actions), choices.All(choice => choice is not null));
    }

    private static string ColumnName(string typed) => Spelling.Fold(typed).Replace('-', '_').Replace(' ', '_');

    private static int? CellValue(string column, string typed) =>
        column switch
        {
            "upcard" => ChartLabels.Card(typed),
            "pair" => Number(typed) == 0 ? 0 : ChartLabels.Card(typed),
            "total" or "depth" => Number(typed) is >= 0 and < 100 and var number && double.IsInteger(number)
                ? (int)number
                : null,
            _ => Spelling.Flag(typed) is { } flag ? (flag ? 1 : 0)
            : Number(typed) is (0 or 1) and var bit ? (int)bit
            : null,
        };

    private static string Allowed(string column) =>
        column switch
        {
            "upcard" => "2 to 11, where 11 is the ace",
            "pair" => "the pair's rank from 2 to 11, or 0",
            "total" => "a whole number from 4 to 21",
            "depth" => "a whole number from 0 to 3",
            _ => "0 or 1",
        };

    // No value here reaches 1,000, so a comma can only be a decimal mark.
    private static double? Number(string typed) =>
        double.TryParse(
            typed.Replace(',', '.').TrimEnd('%'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var value
        ) && double.IsFinite(value)
            ? typed.EndsWith('%')
                ? value / 100
                : value
            : null;

    private int Find(string name)
    {
        var places = Enumerable
            .Range(0, header.Fields.Count)
            .Where(column => ColumnName(header[column]) == name)
            .ToList();
        if (places.Count > 1)
            problems.Add(header, $"the header has {name} twice. Keep one.");
        return places.FirstOrDefault(-1);
    }

    private void Read(SheetRow row, int?[] values)
    {
        if (row.Fields.Skip(header.Fields.Count).Any(field => field.Length > 0))
        {
            problems.Add(
                row,
                $"it has {row.Fields.Count} fields and the header {header.Fields.Count}. If commas are decimal marks, separate fields with semicolons."
            );
        }
        else if (
            values
            is not [
                { } total,
                { } upcard,
                { } soft,
                { } pair,
                { } canDouble,
                { } canSplit,
                { } canSurrender,
                { } fromSplit,
                { } depth,
            ]
        )
        {
            var place = Array.IndexOf(values, null);
            problems.Add(
                row,
                $"{CellColumns[place]} is {Quote(row[cellColumns[place]])}. Use {Allowed(CellColumns[place])}."
            );
        }
        else
        {
            Read(
                row,
                new Cell(
                    total,
                    upcard,
                    soft == 1,
                    pair,
                    canDouble == 1,
                    canSplit == 1,
                    canSurrender == 1,
                    fromSplit == 1,
                    depth
                )
            );
        }
    }

    private void Read(SheetRow row, Cell cell)
    {
        var number = cells.IndexOf(cell);
        if (number < 0)
        {
            problems.Add(
                row,
                $"{CellTableFile.Columns(cell)} is no cell under {cells.Rules}. Mend the row, or name the table's rules with --rules."
            );
            return;
        }

        if (ChoiceOf(row, cell) is not { } choice)
            return;
        var first = choices[number] ??= choice;
        if (first.Action != choice.Action || !first.Shares.SequenceEqual(choice.Shares))
            problems.Add(
                row,
                $"it conflicts with row {first.Line}, which plays the same cell ({CellNames.Hand(cell)}) differently. Keep one."
            );
    }

    /// <summary>Null for a row with a problem, and for one that leaves its cell open.</summary>
    private Choice? ChoiceOf(SheetRow row, Cell cell)
    {
        var typed = row[actionColumn];
        var action = ChartCode.MoveNamed(typed);
        if (typed.Length > 0 && action is null)
            return Refuse(
                row,
                $"action is {Quote(typed)}. {Spelling.Suggest(typed, [.. AllMoves.Select(Moves.Name)])}"
            );
        if (action is { } move && !cell.Allows(move))
            return Refuse(
                row,
                $"action {Quote(typed)} is illegal for this {CellNames.Hand(cell)}. Use one of: {string.Join(", ", AllMoves.Where(cell.Allows).Select(Moves.Name))}."
            );
        if (shareColumns.Any(column => row[column].Length > 0))
            return WithShares(row, cell, action);
        if (action is { } only)
            return new Choice(row.Line, only, [.. AllMoves.Select(other => other == only ? 1.0 : 0)]);
        return cells.IndexOf(cell) < cells.ReachableCount
            ? Refuse(row, $"this {CellNames.Hand(cell)} can occur in play, but its action is missing. Give it one.")
            : null;
    }

    private Choice? WithShares(SheetRow row, Cell cell, Move? action)
    {
        var shares = new double[Moves.Count];
        foreach (var move in AllMoves)
        {
            var typed = row[shareColumns[(int)move]];
            var absent =
                typed.Length == 0
                || (!cell.Allows(move) && Spelling.Fold(typed) is "nan" or "na" or "n/a" or "null" or "-");
            if ((absent ? 0 : Number(typed)) is not (>= 0 and <= 1 + Tolerance and var share))
                return Refuse(row, $"p_{move.Name()} is {Quote(typed)}. Use a probability from 0 to 1.");
            if (share > Exact && !cell.Allows(move))
                return Refuse(
                    row,
                    $"p_{move.Name()} is {Quote(typed)}, but that action is illegal for this {CellNames.Hand(cell)}. Mask it to 0."
                );
            shares[(int)move] = cell.Allows(move) ? share : 0;
        }

        var sum = shares.Sum();
        if (Math.Abs(sum - 1) > Tolerance)
            return Refuse(row, $"the probabilities sum to {sum:G6}. Make them sum to 1, within {Tolerance}.");
        var likeliest = (Move)Array.IndexOf(shares, shares.Max());
        if (action is { } greedy && shares[(int)greedy] < shares[(int)likeliest] - Tolerance)
            return Refuse(
                row,
                $"action {Quote(row[actionColumn])} conflicts with the probabilities, where {likeliest.Name()} is likeliest. Mend one, or keep only one of the two."
            );
        return new Choice(
            row.Line,
            action ?? likeliest,
            Math.Abs(sum - 1) <= Exact ? shares : [.. shares.Select(share => share / sum)]
        );
    }

    private Choice? Refuse(SheetRow row, string problem)
    {
        problems.Add(row, problem);
        return null;
    }

    private sealed record Choice(int Line, Move Action, double[] Shares);
}
