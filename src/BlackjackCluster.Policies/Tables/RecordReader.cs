using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Policies.Words;
using static BlackjackCluster.Policies.PolicyProblems;

namespace BlackjackCluster.Policies.Tables;

/// <summary>Reads a table with named columns and a row for each state, or for each action of each state.</summary>
internal sealed class RecordReader(Sheet sheet, SheetRow header, Reading reading)
{
    private readonly List<ColumnRole> roles = [.. header.Fields.Select(ColumnNames.RoleOf)];
    private readonly bool areProbabilities = header.Fields.Any(name =>
        ColumnNames.RoleOf(name) is ColumnRole.Value or ColumnRole.OfOneAction && ColumnNames.IsProbability(name)
    );

    public static bool IsHeader(SheetRow row)
    {
        // A row of data may have the same words, as in "upcard: 6 hand: 11".
        if (!row.Filled.All(IsName))
            return false;
        var roles = row.Fields.Select(ColumnNames.RoleOf).ToHashSet();
        var hasState = roles.Contains(ColumnRole.State) || roles.IsSupersetOf([ColumnRole.Hand, ColumnRole.Upcard]);
        return hasState && roles.Overlaps([ColumnRole.Action, ColumnRole.Value, ColumnRole.OfOneAction]);

        static bool IsName(string field) =>
            field is ['#' or (>= '0' and <= '4')]
            || (field.Any(char.IsLetter) && !(field.Contains(',') && field.Any(char.IsDigit)));
    }

    /// <summary>Makes one field again of a tuple or a list whose separators cut it, for want of quotes.</summary>
    public static SheetRow WithWholeLists(SheetRow row, char separator)
    {
        for (var column = 0; column < row.Fields.Count && separator is ',' or Sheet.Spaces; column++)
        {
            var open = Depth(row[column]);
            var pieces = 1;
            while (open > 0 && column + pieces < row.Fields.Count)
                open += Depth(row[column + pieces++]);
            if (pieces > 1)
                row = row.Joined(column, pieces, separator);
        }

        return row;

        static int Depth(string field) => field.AsSpan().CountAny('(', '[') - field.AsSpan().CountAny(')', ']');
    }

    public void Read(Section section)
    {
        CheckHeader();
        var rows = DataRows(section).ToList();
        var valueColumn = roles.IndexOf(ColumnRole.Value);
        var isRowPerAction =
            Has(ColumnRole.Action)
            && valueColumn >= 0
            && rows.DistinctBy(StateOf).Count()
                < rows.DistinctBy(row => (StateOf(row), Field(row.Row, ColumnRole.Action))).Count();
        if (!Has(ColumnRole.Hand) || !Has(ColumnRole.Upcard))
        {
            ReadByKeys(rows, isRowPerAction);
            return;
        }

        var upcards = new UpcardKeys(
            rows.Select(row => Field(row.Row, ColumnRole.Upcard)),
            sheet.PlaceOf(header),
            reading
        );
        var statements = rows.Select(row => StatementOf(row.Row, row.Section, upcards, isRowPerAction))
            .OfType<Statement>();
        foreach (var statement in isRowPerAction ? ActionValues.ByState(statements) : statements)
            reading.Add(statement);
    }

    private bool Has(ColumnRole role) => roles.Contains(role);

    private string Field(SheetRow row, ColumnRole role) => row[roles.IndexOf(role)];

    private (Section, string) StateOf((SheetRow Row, Section Section) row) =>
        (
            row.Section,
            string.Join('\n', row.Row.Fields.Where((_, column) => column < roles.Count && IsOfState(roles[column])))
        );

    private static bool IsOfState(ColumnRole role) => role is >= ColumnRole.Hand and <= ColumnRole.Kind;

    private void CheckHeader()
    {
        var place = sheet.PlaceOf(header);
        foreach (var alike in header.Fields.Zip(roles).GroupBy(column => column.Second, column => column.First))
        {
            if (alike.Key is not (ColumnRole.Unknown or ColumnRole.OfOneAction) && alike.Count() > 1)
                reading.Problems.Add(
                    place,
                    $"the columns {string.Join(" and ", alike.Select(Quote))} seem to hold the same thing. Keep one."
                );
        }

        reading.Problems.ThrowIfAny();
        foreach (var name in header.Filled.Where(name => ColumnNames.RoleOf(name) == ColumnRole.Unknown))
            reading.Skip(new Place(sheet.Source, "column"), name);
    }

    private IEnumerable<(SheetRow Row, Section Section)> DataRows(Section section)
    {
        foreach (var typed in sheet.Rows.Where(row => row != header && !Prose.IsRule(row)))
        {
            var row = WithWholeHand(WithWholeLists(typed, sheet.Separator));
            var place = sheet.PlaceOf(row);
            var namesState = row
                .Fields.Zip(roles)
                .Any(column => IsOfState(column.Second) && StateKey.IsOfState(column.First));
            var hasOutcome = row
                .Fields.Skip(1)
                .Any(field => reading.Vocabulary.IsCode(field) || TypedText.Number(field) is not null);
            if (IsHeader(row) && !row.Filled.SequenceEqual(header.Filled))
                reading.Problems.Add(
                    place,
                    $"this header differs from that in row {header.Line}. Give all rows the same columns."
                );
            else if (IsHeader(row) || reading.Vocabulary.LearnFrom(namesState ? "" : row.Text, place, reading.Problems))
                continue;
            else if (!namesState && Section.OfHeading(row.Text) is { } opened)
                section = opened with { Line = row.Line };
            else if (row.Line < header.Line ? !(namesState && hasOutcome) : !namesState && !hasOutcome)
                reading.Skip(place, row.Text);
            else if (row.Width > header.Fields.Count)
                reading.Problems.Add(
                    place,
                    $"it has {row.Width} fields and the header {header.Fields.Count}. "
                        + "Quote a field that has the separator in it."
                );
            else
                yield return (row, section);
        }
    }

    /// <summary>Makes one field again of an 8,8 that was typed without quotes.</summary>
    private SheetRow WithWholeHand(SheetRow row)
    {
        var column = roles.IndexOf(ColumnRole.Hand);
        if (column < 0 || row.Width != header.Width + 1 || sheet.Separator is not (',' or Sheet.Spaces))
            return row;
        var joined = row.Joined(column, 2, sheet.Separator);
        var isOneHand = HandLabels.IsLabel(joined[column]);

        // Between numbers, the extra field may as well come of a decimal comma.
        return isOneHand && !Has(ColumnRole.Value) && !Has(ColumnRole.OfOneAction) ? joined : row;
    }

    private void ReadByKeys(List<(SheetRow Row, Section Section)> rows, bool isRowPerAction)
    {
        var states = new KeyedStates(reading);
        foreach (var (row, section) in rows)
        {
            List<string> keys = [.. row.Fields.Where((_, column) => column < roles.Count && IsOfState(roles[column]))];
            if (isRowPerAction)
                states.Add(
                    sheet.PlaceOf(row),
                    section,
                    [.. keys, Field(row, ColumnRole.Action)],
                    new Outcome(Field(row, ColumnRole.Value), AreProbabilities: areProbabilities)
                );
            else
                states.Add(sheet.PlaceOf(row), section, keys, OutcomeOf(row, isRowPerAction));
        }

        states.Finish();
    }

    private Statement? StatementOf(SheetRow row, Section section, UpcardKeys upcards, bool isRowPerAction)
    {
        var place = sheet.PlaceOf(row);
        var hand = Field(row, ColumnRole.Hand);
        foreach (var role in (ColumnRole[])[ColumnRole.Kind, ColumnRole.Soft])
        {
            if (!Has(role))
                continue;
            if (SectionOf(Field(row, role), role, section) is not { } named)
                return Refuse(row, role, role == ColumnRole.Soft ? "0 or 1, or false or true" : "hard, soft or pair");
            section = named;
        }

        // The column of pairs holds a flag or the rank. A soft pair is two aces, whatever its total.
        var pair = Field(row, ColumnRole.Pair);
        if (TypedText.Flag(pair) == true && pair is not ("T" or "t"))
        {
            hand = section.Group == HandGroup.Soft ? "A,A" : hand;
            section = section with { Group = HandGroup.Pair };
        }
        else if (CardWords.Card(pair) is { } rank)
        {
            hand = $"{rank},{rank}";
        }
        else if (TypedText.Flag(pair) is null && !TypedText.IsBlank(pair))
        {
            return Refuse(row, ColumnRole.Pair, "0 or 1, or the pair's rank");
        }

        if (upcards.Of(Field(row, ColumnRole.Upcard), place) is not { } upcard)
            return null;
        return new Statement(place, section, hand, upcard, OutcomeOf(row, isRowPerAction))
        {
            IsObservation = Has(ColumnRole.Soft),
        };
    }

    private static Section? SectionOf(string typed, ColumnRole role, Section outer)
    {
        if (role == ColumnRole.Soft && TypedText.Flag(typed) is { } isSoft)
            return isSoft ? outer with { Group = HandGroup.Soft } : outer;
        var heading = typed.ToLowerInvariant() switch
        {
            "h" => "hard",
            "s" => "soft",
            "p" => "pair",
            _ => typed,
        };
        return Section.OfHeading(heading)?.Within(outer);
    }

    private Outcome OutcomeOf(SheetRow row, bool isRowPerAction)
    {
        if (isRowPerAction)
            return new Outcome(
                "",
                [new(Field(row, ColumnRole.Action), Field(row, ColumnRole.Value))],
                areProbabilities
            );
        if (Has(ColumnRole.Action) && !(areProbabilities && Has(ColumnRole.OfOneAction)))
            return Outcome.OfField(Field(row, ColumnRole.Action));
        if (!Has(ColumnRole.OfOneAction))
            return Outcome.OfField(Field(row, ColumnRole.Value), areProbabilities);
        var values =
            from column in header.Fields.Index()
            where
                roles[column.Index] == ColumnRole.OfOneAction
                && ColumnNames.IsProbability(column.Item) == areProbabilities
            select new ActionValue(ColumnNames.ActionOf(column.Item)!, row[column.Index]);
        return new Outcome("", [.. values], areProbabilities);
    }

    private Statement? Refuse(SheetRow row, ColumnRole role, string allowed)
    {
        var problem = $"{Quote(Field(header, role))} is {Quote(Field(row, role))}. Use {allowed}.";
        reading.Problems.AddOnce(problem, sheet.PlaceOf(row), problem);
        return null;
    }
}
