using BlackjackCluster.Analysis.Exact;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Policies.Words;
using static BlackjackCluster.Policies.PolicyProblems;

namespace BlackjackCluster.Policies.CellTables;

/// <summary>Reads a cell table, whose rows and columns may come in any order.</summary>
internal sealed class CellTableReader(Reading reading)
{
    private const double Tolerance = ActionValues.Tolerance;

    /// <summary>A sum this near 1 is left alone, so that an export scores bit for bit as its run did.</summary>
    private const double Exact = 1e-10;

    private const string IllegalFix = "To play it as a stand, as the environments do, give --illegal stand.";

    private static readonly Move[] AllMoves = Moves.All.ToArray();

    private readonly CellTable cells = CellTable.For(reading.Rules);
    private readonly PolicyProblems problems = reading.Problems;
    private readonly Choice?[] choices = new Choice[CellTable.For(reading.Rules).Count];

    public void Read(Sheet sheet, SheetRow headerRow)
    {
        var header = new CellTableHeader(headerRow, sheet.PlaceOf(headerRow), problems);
        foreach (var row in sheet.Rows.Where(row => !Prose.IsRule(row)))
        {
            // Titles, sections, notes and repeated headers have next to no values in the cell's columns.
            var place = sheet.PlaceOf(row);
            var values = header.CellValues(row);
            if (values.Count(value => value is not null) > 2)
                Read(new Line(row, place, header), values);
            else if (CellTableHeader.Is(row) && !header.IsRepeatedBy(row))
                problems.Add(
                    place,
                    $"this header differs from that in row {headerRow.Line}. Give all rows the same columns."
                );
            else if (TypedText.Words(row.Text).Count(word => char.IsDigit(word[0])) >= values.Length)
                problems.Add(place, "its fields do not fall under the header's. Separate them as the header does.");
            else if (!CellTableHeader.Is(row))
                reading.Skip(place, row.Text);
        }
    }

    public PolicyFile ToPolicy(Place whole)
    {
        var missing = cells.FileOrder.Where(cell => cell < cells.ReachableCount && choices[cell] is null).ToList();
        if (missing.Count > 0)
            Assume(missing, whole);
        var stand = Choice.Always(whole, Move.Stand);
        var probabilities = UnmaskedPolicy.AsPlayed(
            cells,
            [.. choices.SelectMany(choice => (choice ?? stand).Probabilities)]
        );
        var actions = UnmaskedPolicy.AsPlayed(cells, [.. choices.Select(choice => (choice ?? stand).Action)]);
        var coversAllCells = choices.All(choice => choice is not null);
        return new PolicyFile(probabilities.WithGreedyMovesOf(actions), coversAllCells)
        {
            MissingStates = missing.Count,
        };
    }

    private void Assume(List<int> missing, Place whole)
    {
        var count = Plural.Of(missing.Count, "cell");
        if (reading.Options.Missing is { } move)
        {
            foreach (var cell in missing)
                choices[cell] = Choice.Always(whole, cells[cell].Allows(move) ? move : Move.Stand);
            reading.Note($"It lacks {count}, where it is taken to {move.Name()}.");
            return;
        }

        problems.Add(
            whole,
            $"it lacks {count} that can occur under {cells.Rules}. "
                + "If the table is for other rules, name them with --rules. "
                + "Or give the move to assume: --missing stand or --missing hit."
        );
        foreach (var cell in missing.Take(5).Select(cell => cells[cell]))
        {
            var name = $"{CellTableFile.Columns(cell)} ({CellNames.Hand(cell)})";
            problems.Add(whole, $"the reachable cell {name} is missing. Add a row with its action.");
        }

        problems.ThrowIfAny();
    }

    private void Read(Line line, int?[] values)
    {
        if (line.Row.Width > line.Header.Width)
        {
            Refuse(
                line,
                $"it has {line.Row.Fields.Count} fields and the header {line.Header.Width}. "
                    + "If commas are decimal marks, separate fields with semicolons."
            );
            return;
        }

        if (values.Contains(null))
        {
            Refuse(line, line.Header.ProblemWith(line.Row, Array.IndexOf(values, null)));
            return;
        }

        int[] known = [.. values.OfType<int>()];
        var cell = new Cell(
            Total: known[0],
            Upcard: known[1],
            Soft: known[2] == 1,
            Pair: known[3],
            CanDouble: known[4] == 1,
            CanSplit: known[5] == 1,
            CanSurrender: known[6] == 1,
            FromSplit: known[7] == 1,
            Depth: known[8]
        );
        var number = cells.IndexOf(cell);
        if (number < 0)
            Refuse(
                line,
                $"{CellTableFile.Columns(cell)} is no cell under {cells.Rules}. "
                    + "Fix the row, or name the table's rules with --rules."
            );
        else if (ChoiceOf(line, number) is { } choice)
            Put(line, number, choice);
    }

    private void Put(Line line, int number, Choice choice)
    {
        var first = choices[number] ??= choice;
        if (first.Action != choice.Action || !first.Probabilities.SequenceEqual(choice.Probabilities))
        {
            var other = first.Place.SeenFrom(line.Place);
            Refuse(
                line,
                $"it conflicts with {other}, "
                    + $"which plays the same cell ({CellNames.Hand(cells[number])}) differently. Keep one."
            );
        }
    }

    /// <summary>Null for a row with a problem, and for one that leaves its cell open.</summary>
    private Choice? ChoiceOf(Line line, int number)
    {
        var cell = cells[number];
        var typed = line.Header.Action(line.Row);
        var action = reading.Vocabulary.Stated(typed)?.Order is [var stated, ..] ? stated : MoveWords.Move(typed);
        if (typed.Length > 0 && action is null)
        {
            var fix = TypedText.Number(typed) is null
                ? Spelling.Suggest(typed, [.. AllMoves.Select(Moves.Name)])
                : "Say what each number means, as in --actions 0=S,1=H,2=D,3=P,4=R.";
            return Refuse(line, $"action is {Quote(typed)}. {fix}");
        }

        if (action is { } move && !cell.Allows(move) && !reading.Options.IllegalStands)
        {
            var legal = string.Join(", ", AllMoves.Where(cell.Allows).Select(Moves.Name));
            return Refuse(
                line,
                $"action {Quote(typed)} is illegal for this {CellNames.Hand(cell)}. Use one of: {legal}. " + IllegalFix
            );
        }

        if (AllMoves.Any(any => line.Header.Probability(line.Row, any).Length > 0))
            return WithProbabilities(line, cell, action);
        if (action is { } only)
            return Choice.Always(line.Place, only);
        if (number < cells.ReachableCount && reading.Options.Missing is null)
            return Refuse(
                line,
                $"this {CellNames.Hand(cell)} can occur in play, but its action is missing. Give it one."
            );
        return null;
    }

    private Choice? WithProbabilities(Line line, Cell cell, Move? action)
    {
        var probabilities = new double[Moves.Count];
        foreach (var move in AllMoves)
        {
            var typed = line.Header.Probability(line.Row, move);
            var isAbsent = typed.Length == 0 || (!cell.Allows(move) && TypedText.IsBlank(typed));
            var probability = isAbsent ? 0 : TypedText.Number(typed) ?? double.NaN;
            if (probability is not (>= 0 and <= 1 + Tolerance))
                return Refuse(line, $"p_{move.Name()} is {Quote(typed)}. Use a probability from 0 to 1.");
            var isKept = cell.Allows(move) || reading.Options.IllegalStands;
            if (probability > Exact && !isKept)
                return Refuse(
                    line,
                    $"p_{move.Name()} is {Quote(typed)}, "
                        + $"but that action is illegal for this {CellNames.Hand(cell)}. Mask it to 0. {IllegalFix}"
                );
            probabilities[(int)move] = isKept ? probability : 0;
        }

        var sum = probabilities.Sum();
        if (Math.Abs(sum - 1) > Tolerance)
            return Refuse(line, $"the probabilities sum to {sum:G6}. Make them sum to 1, within {Tolerance}.");
        var typedIllegal = line.Header.IllegalProbability(line.Row);
        var illegal = typedIllegal.Length == 0 ? 0 : TypedText.Number(typedIllegal) ?? double.NaN;
        if (!(illegal >= 0 && illegal <= (AllMoves.All(cell.Allows) ? 0 : probabilities[(int)Move.Stand])))
            return Refuse(
                line,
                $"{CellTableFile.IllegalColumn} is {Quote(typedIllegal)}. "
                    + "Use the part of p_stand that comes from illegal picks, or 0."
            );

        // The agent's own likeliest pick is judged without the illegal picks that were added to standing.
        double[] legalPicks = [probabilities[(int)Move.Stand] - illegal, .. probabilities[1..]];
        var likeliest = (Move)Array.IndexOf(probabilities, probabilities.Max());
        if (action is { } greedy && probabilities[(int)greedy] < legalPicks.Max() - Tolerance)
            return Refuse(
                line,
                $"action {Quote(line.Header.Action(line.Row))} conflicts with the probabilities, "
                    + $"where {likeliest.Name()} is likeliest. Fix one, or keep only one of the two."
            );
        UnmaskedPolicy.RestorePicks(cell, probabilities, illegal);
        var scaled =
            Math.Abs(sum - 1) <= Exact ? probabilities : [.. probabilities.Select(probability => probability / sum)];
        return new Choice(line.Place, action ?? likeliest, scaled);
    }

    private Choice? Refuse(Line line, string problem)
    {
        problems.Add(line.Place, problem);
        return null;
    }

    private sealed record Line(SheetRow Row, Place Place, CellTableHeader Header);

    private sealed record Choice(Place Place, Move Action, double[] Probabilities)
    {
        public static Choice Always(Place place, Move move) =>
            new(place, move, [.. AllMoves.Select(other => other == move ? 1.0 : 0)]);
    }
}
