using BlackjackCluster.Game;
using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Policies.Formats;
using BlackjackCluster.Policies.Grids;
using BlackjackCluster.Policies.Tables;
using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.Readers;

/// <summary>Reads JSON or YAML, however it is nested, by following the keys down to each move.</summary>
internal sealed class TreeReader(Reading reading, SheetReader sheets, string source)
{
    /// <summary>The keys under which programs save settings and statistics beside a policy.</summary>
    private static readonly HashSet<string> MetadataKeys =
    [
        .. "rules meta metadata info config settings params parameters hyperparameters stats history".Split(' '),
        .. "n counts visits returns rewards".Split(' '),
    ];

    private readonly KeyedStates states = new(reading);

    public void Read(Tree root, Section section)
    {
        Walk(root, new Trail([], [], section, reading.Options.Upcards?.Select(Cards.Name).ToList()));
        states.Finish();
    }

    private Place PlaceOf(Trail trail)
    {
        var path = string.Join(" > ", trail.Path.Select(key => PolicyProblems.Quote(key)[1..^1]));
        return new Place(source, trail.Path.Count == 0 ? "" : $"key {path}")
        {
            Wrapper = string.Join(" > ", trail.Wrappers),
        };
    }

    private void Walk(Tree tree, Trail trail)
    {
        if (trail.Keys.Count == 0 && TryReadAsTable(tree, trail))
            return;
        switch (tree)
        {
            case Tree.Map map:
                WalkMap(map, trail);
                break;
            case Tree.List list when list.Items.All(item => item is Tree.Map):
                foreach (var (index, item) in list.Items.Index())
                    Walk(item, trail.Within($"item {index + 1}"));
                break;
            case Tree.List { Items.Count: >= Cards.Values } list:
                AddRow([.. list.Items.Select(item => item.AsText())], trail);
                break;
            case Tree.Scalar scalar when trail.Keys.Count == 1 && EntriesIn(scalar.Text) is { } entries:
                AddRow(entries, trail);
                break;
            default:
                Add(Outcome.OfField(tree.AsText()), trail);
                break;
        }
    }

    private bool TryReadAsTable(Tree tree, Trail trail)
    {
        if (TreeTables.Array(tree) is { } array)
        {
            new ArrayReader(array, PlaceOf(trail), reading).Read();
            return true;
        }

        if (TreeTables.Rows(tree) is not { } rows || tree.IsEmpty)
            return false;
        var sheet = Sheet.Of(PlaceOf(trail).ToString(), Sheet.NoSeparator, rows);
        if (sheets.TryRead([sheet], trail.Section))
            return true;
        reading.Problems.Add(
            PlaceOf(trail),
            "these rows do not each name a hand, an upcard and a move. Key each move by its hand and upcard. "
                + "Of several charts, keep one."
        );
        return true;
    }

    private void WalkMap(Tree.Map map, Trail trail)
    {
        if (trail.Keys.Count > 0 && OutcomeOf(map) is { } outcome)
        {
            Add(outcome, trail);
            return;
        }

        // A list of the upcards gives the order of the rows beside it.
        var order = map.Fields.FirstOrDefault(field => IsOrderOfUpcards(field.Value)).Value;
        if (order is Tree.List upcards)
            trail = trail with { Upcards = [.. upcards.Items.Select(item => item.AsText())] };
        // The keys Q and N usually hold action values and visit counts. They mean "queen" and "no" only if other keys
        // beside them are parts of states.
        var hasStateKeys = map.Fields.Any(field =>
            field.Key is not ("q" or "Q" or "n" or "N") && StateKey.IsOfState(field.Key)
        );
        foreach (var (key, value) in map.Fields.Where(field => !ReferenceEquals(field.Value, order)))
        {
            var deeper = trail with { Path = [.. trail.Path, key] };
            if (Section.OfHeading(key) is { } opened)
                Walk(value, deeper with { Section = Open(opened, trail.Section) });
            else if (hasStateKeys && StateKey.IsOfState(key))
                Walk(value, deeper with { Keys = [.. trail.Keys, key] });
            else if (trail.Keys.Count > 0 || !TryMetadata(key, value, deeper))
                Walk(value, deeper.Within(key));
        }
    }

    /// <summary>Joins two nested headings. A file may have surrender above hard, or hard above surrender.</summary>
    private static Section Open(Section opened, Section outer) =>
        opened == Section.Hard with { IsSurrender = true } ? outer with { IsSurrender = true } : opened.Within(outer);

    private static bool IsOrderOfUpcards(Tree tree) =>
        tree is Tree.List { Items.Count: >= Cards.Values and <= 13 } list
        && list.Items.Select(item => CardWords.Upcard(item.AsText()) ?? 0)
            .ToHashSet()
            .SetEquals(Enumerable.Range(Cards.Lowest, Cards.Values));

    /// <summary>Reads a legend, and skips settings and statistics.</summary>
    private bool TryMetadata(string key, Tree value, Trail trail)
    {
        var words = TypedText.Words(key);
        if (words is ["legend"] or ["actions"] or ["action", _] && Legend(value) is { } legend)
        {
            foreach (var (entry, meaning) in legend)
                reading.Vocabulary.Learn(entry, meaning, PlaceOf(trail), reading.Problems);
            return true;
        }

        var isMetadata = words is [.., var last] && MetadataKeys.Contains(last) && !HasMoves(value);
        if (isMetadata)
            reading.Skip(new Place(source, "key"), key);
        return isMetadata;
    }

    /// <summary>
    /// Reads a legend such as <c>["stand", "hit"]</c>, <c>{"0": "stand"}</c> or <c>{"stand": 0}</c>. It returns null
    /// for anything else.
    /// </summary>
    private static List<(string Entry, string Meaning)>? Legend(Tree tree)
    {
        List<(string Entry, string Meaning)> pairs = tree switch
        {
            Tree.List list => [.. list.Items.Select((item, place) => ($"{place}", item.AsText()))],
            Tree.Map map => [.. map.Fields.Select(field => (field.Key, field.Value.AsText()))],
            _ => [],
        };
        if (pairs.TrueForAll(pair => TypedText.SmallInteger(pair.Meaning) is not null))
            pairs = pairs.ConvertAll(pair => (pair.Meaning, pair.Entry));
        var isLegend =
            pairs.Count is > 1 and <= 12
            && pairs.TrueForAll(pair =>
                pair.Entry.Length <= 3 && MoveWords.Move(TypedText.Words(pair.Meaning).FirstOrDefault("")) is not null
            );
        return isLegend ? pairs : null;
    }

    private static bool HasMoves(Tree tree) =>
        TypedText.Words(tree.AsText()).Count(word => MoveWords.Move(word) is Game.Move.Stand or Game.Move.Hit)
        >= Cards.Values;

    /// <summary>
    /// Reads a map that describes one state, such as <c>{"hit": 0.1, "stand": 0.2}</c> or <c>{"action": "hit",
    /// "visits": 7}</c>. It returns null for a map that leads on to further states.
    /// </summary>
    private static Outcome? OutcomeOf(Tree.Map map)
    {
        var named = map
            .Fields.Where(field => ColumnNames.ActionOf(field.Key) is { } action && !char.IsDigit(field.Key[0]))
            .ToList();
        var areNumbers = named.TrueForAll(field =>
            field.Value is Tree.Scalar number && MoveWords.Code(number.Text) is null
        );
        if (named.Count == map.Fields.Count && named.Count > 0 && areNumbers)
        {
            var values = named.Select(field => new ActionValue(ColumnNames.ActionOf(field.Key)!, field.Value.AsText()));
            return new Outcome("", [.. values], named.TrueForAll(field => ColumnNames.IsProbability(field.Key)));
        }

        var moves = map.Fields.Where(field =>
            ColumnNames.RoleOf(field.Key) == ColumnRole.Action && field.Value is Tree.Scalar
        );
        var lists = map.Fields.Where(field =>
            ColumnNames.RoleOf(field.Key) == ColumnRole.Value && field.Value is not Tree.Scalar
        );
        var (key, value) = moves.Concat(lists).FirstOrDefault();
        var hasOtherMoves = map.Fields.Any(field =>
            field.Key != key
            && (
                CardWords.Upcard(field.Key) is not null && field.Key is not ("q" or "Q")
                || MoveWords.Code(field.Value.AsText()) is not null
            )
        );
        if (value is null || hasOtherMoves)
            return null;
        return value is Tree.Map inner
            ? OutcomeOf(inner)
            : Outcome.OfField(value.AsText(), ColumnNames.IsProbability(key));
    }

    /// <summary>A row that is typed as one string, such as <c>H H S S S H H H H H</c> or <c>HHSSSHHHHH</c>.</summary>
    private static string[]? EntriesIn(string text)
    {
        var entries = text.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries);
        if (
            entries is [{ Length: Cards.Values } letters]
            && letters.All(letter => MoveWords.Code($"{letter}") is not null)
        )
            return [.. letters.Select(letter => $"{letter}")];
        return entries.Length == Cards.Values ? entries : null;
    }

    private void AddRow(string[] entries, Trail trail)
    {
        var place = PlaceOf(trail);
        if (trail.Keys.Count == 0)
            Add(Outcome.OfList(entries), trail);
        else if (trail.Upcards is null)
            throw reading.Problems.Fatal(
                place,
                $"the list does not say which entry is against the ace. {GridHeader.UpcardsFlag}"
            );
        else if (entries.Length != trail.Upcards.Count)
            reading.Problems.Add(
                place,
                $"it has {entries.Length} entries for {trail.Upcards.Count} upcards. Give one for each."
            );
        else
        {
            foreach (var (upcard, entry) in trail.Upcards.Zip(entries))
                states.Add(place, trail.Section, [.. trail.Keys, upcard], Outcome.OfField(entry));
        }
    }

    private void Add(Outcome outcome, Trail trail)
    {
        var entries = outcome.Values?.Select(value => value.Number) ?? [outcome.Entry];
        var hasMove = entries.Any(entry => MoveWords.Code(entry) is { IsYesOrNo: false });
        var isInSection = trail.Path.SkipLast(1).Any(key => Section.OfHeading(key) is not null);
        if (trail.Keys.Count > 0 || hasMove || isInSection)
            states.Add(PlaceOf(trail), trail.Section, trail.Keys, outcome);
        else
            reading.Skip(new Place(source, "key"), string.Join(" > ", trail.Path));
    }

    /// <summary>The keys that lead from the root down to a value.</summary>
    /// <param name="Path">Every key.</param>
    /// <param name="Keys">The keys that are parts of the state, such as a hand or an upcard.</param>
    /// <param name="Section">The section that the headings among the keys have opened.</param>
    /// <param name="Upcards">The order of a list of entries, where it is known.</param>
    private sealed record Trail(
        IReadOnlyList<string> Path,
        IReadOnlyList<string> Keys,
        Section Section,
        IReadOnlyList<string>? Upcards
    )
    {
        /// <summary>The keys and list items above the first key of a state that are no headings either.</summary>
        public IReadOnlyList<string> Wrappers { get; private init; } = [];

        public Trail Within(string wrapper) => Keys.Count == 0 ? this with { Wrappers = [.. Wrappers, wrapper] } : this;
    }
}
