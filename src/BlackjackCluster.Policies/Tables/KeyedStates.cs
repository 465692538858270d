using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.Tables;

/// <summary>
/// Reads states whose keys have no names. Which part is the hand, the upcard, the usable ace or the action follows from
/// the values that each takes over the whole table: only a hand passes 11, and a flag has two values.
/// </summary>
internal sealed class KeyedStates(Reading reading)
{
    private readonly List<Keyed> states = [];

    public void Add(Place place, Section section, IReadOnlyList<string> keys, Outcome outcome) =>
        states.Add(new Keyed(place, StateKey.Of(keys, section), outcome));

    /// <summary>Hands all that was added to the reading.</summary>
    public void Finish()
    {
        var cards = states
            .GroupBy(state => state.Key.Parts.Count)
            .SelectMany(alike => WithoutFlagAndAction([.. alike]))
            .ToList();
        if (cards.Count == 0)
            return;
        foreach (var unclear in cards.Where(state => state.Key.Parts.Count is not (2 or 3)))
            RefuseKey(unclear);
        reading.Problems.ThrowIfAny();

        // The keys are checked before the upcards, since a further part would be taken for the upcard.
        var upcardEnd = IsUpcardFirst(cards) ? 0 : ^1;
        if (cards.Find(state => state.Key.Parts.Count == 3 && !HandLabels.IsLabel(HandOf(state))) is { } tooLong)
            RefuseKey(tooLong);
        reading.Problems.ThrowIfAny();

        var upcards = new UpcardKeys(cards.Select(state => state.Key.Parts[upcardEnd]), cards[0].Place, reading);
        List<Statement> ofOneAction = [];
        foreach (var state in cards)
        {
            if (upcards.Of(state.Key.Parts[upcardEnd], state.Place) is { } upcard)
                Add(
                    state,
                    new Statement(state.Place, state.Key.Section, HandOf(state), upcard, state.Outcome)
                    {
                        IsObservation = state.HasFlag,
                    }
                );
        }

        foreach (var statement in ActionValues.ByState(ofOneAction))
            reading.Add(statement);

        string HandOf(Keyed state) =>
            string.Join(',', upcardEnd.IsFromEnd ? state.Key.Parts.SkipLast(1) : state.Key.Parts.Skip(1));

        void Add(Keyed state, Statement statement)
        {
            if (state.IsOfOneAction)
                ofOneAction.Add(statement);
            else
                reading.Add(statement);
        }
    }

    private static IEnumerable<Keyed> WithoutFlagAndAction(List<Keyed> alike)
    {
        var positions = Enumerable.Range(0, alike[0].Key.Parts.Count).ToList();
        if (positions.Count < 3)
            return alike;
        var flags = positions.FindAll(position => Every(position, part => TypedText.Flag(part) is not null));
        var flag = flags
            .OrderBy(position => Every(position, part => TypedText.Number(part) is not null))
            .FirstOrDefault(-1);

        // Whole numbers from 0 up may be actions themselves. So a key names an action only if the entries are
        // probabilities, or other numbers, or all 0 as in a table that has learned nothing yet.
        var numbers = alike.Where(state => state.Outcome.Values is null).Select(state => state.Outcome.Entry).ToList();
        var hasValues =
            numbers.Count == alike.Count
            && (
                alike[0].Outcome.AreProbabilities
                || numbers.Exists(IsNoActionNumber)
                || numbers.TrueForAll(number => TypedText.Number(number) == 0)
            );
        var action = positions.FindLastIndex(position =>
            hasValues && position != flag && Every(position, part => ColumnNames.ActionOf(part) is not null)
        );
        return alike.Select(Without);

        static bool IsNoActionNumber(string entry) =>
            TypedText.Number(entry) is not null && TypedText.SmallInteger(entry) is null;

        bool Every(int position, Func<string, bool> test) =>
            alike.Select(state => state.Key.Parts[position]).Distinct().All(test);

        Keyed Without(Keyed state)
        {
            var (section, parts) = state.Key;
            if (flag >= 0 && TypedText.Flag(parts[flag]) == true)
                section = section with { Group = HandGroup.Soft };
            var rest = parts.Where((_, position) => position != flag && position != action);
            var outcome =
                action < 0
                    ? state.Outcome
                    : state.Outcome with
                    {
                        Entry = "",
                        Values = [new ActionValue(parts[action], state.Outcome.Entry)],
                    };
            return new Keyed(state.Place, new StateKey(section, [.. rest]), outcome)
            {
                HasFlag = flag >= 0,
                IsOfOneAction = action >= 0,
            };
        }
    }

    private bool IsUpcardFirst(List<Keyed> cards)
    {
        var firstIsHand = cards.Count(state => !CouldBeUpcard(state.Key.Parts[0]));
        var lastIsHand = cards.Count(state => !CouldBeUpcard(state.Key.Parts[^1]));
        if (lastIsHand > firstIsHand)
            reading.UpcardFirstPart ??= cards[0].Place;
        else if (firstIsHand == 0)
            reading.SymmetricPart ??= cards[0].Place;
        return lastIsHand > firstIsHand;

        static bool CouldBeUpcard(string part) => part == "0" || CardWords.Upcard(part) is not null;
    }

    private void RefuseKey(Keyed state)
    {
        var cause =
            state.Key.Parts.Count > 2
                ? "It has a further part, such as a count or the number of a chart, and play that depends on one "
                    + "cannot be graded. Save the entries for one value of that part, without it. "
                : "";
        reading.Problems.AddOnce(
            ("key", state.Key.Parts.Count),
            state.Place,
            $"this does not name one hand and one upcard. {cause}Use keys like (16, 10, False), or hard, 16 and 10."
        );
    }

    private sealed record Keyed(Place Place, StateKey Key, Outcome Outcome)
    {
        public bool HasFlag { get; init; }

        public bool IsOfOneAction { get; init; }
    }
}
