using BlackjackCluster.Game;
using BlackjackCluster.Policies.Words;
using static BlackjackCluster.Policies.PolicyProblems;

namespace BlackjackCluster.Policies.Charts;

/// <summary>Understands each statement's hand and entry, and puts them together as one chart.</summary>
internal sealed class ChartBuilder(Reading reading)
{
    private readonly Chart chart = new();
    private readonly PolicyProblems problems = reading.Problems;
    private readonly Dictionary<(string, HandGroup), IReadOnlyList<ChartRow>?> labels = [];
    private readonly List<Statement> impossible = [];

    public static Chart Build(Reading reading) => new ChartBuilder(reading).Build();

    private Chart Build()
    {
        CheckOrientation();
        var statements = reading
            .Statements.GroupBy(statement => statement.Place.Source)
            .SelectMany(file => AmbiguousLabels.Resolve(file, reading))
            .ToList();
        CheckLetterS(statements);
        foreach (var section in statements.GroupBy(statement => (statement.Place.Source, statement.Section)))
            AddSection([.. section]);
        problems.ThrowIfAny();

        chart.IsSaved = statements.Exists(statement => statement.IsSaved);
        if (impossible.Count > 0)
        {
            var count = impossible.Count == 1 ? "1 entry is" : $"{impossible.Count:N0} entries are";
            reading.Note(
                $"{count} for states with no decision, such as bust totals, and not used. "
                    + $"The first is at {impossible[0].Place}."
            );
        }

        return chart;
    }

    private void CheckOrientation()
    {
        if (reading is { UpcardFirstPart: { } turned, SymmetricPart: { } symmetric })
        {
            problems.Add(
                symmetric,
                $"its hands cannot be told from its upcards, which come first at {turned.SeenFrom(symmetric)}. "
                    + "Write pairs like 8,8."
            );
        }
    }

    /// <summary>In a chart that has another word for standing, an S on pairs alone may well mean split.</summary>
    private void CheckLetterS(List<Statement> statements)
    {
        var withS = statements.FindAll(statement => statement.Outcome.Entry is "S" or "s");
        if (withS.Count == 0 || reading.Vocabulary.Stated("S") is not null || !withS.TrueForAll(IsOfPair))
            return;
        var codes = statements.ConvertAll(statement => reading.Vocabulary.Code(statement.Outcome.Entry));
        var totalsStand = statements
            .Zip(codes)
            .Any(entry => !IsOfPair(entry.First) && entry.Second?.Order is [Move.Stand]);
        if (totalsStand && !codes.Exists(code => code is { Splits: true }))
            problems.Add(
                withS[0].Place,
                "only pairs have 'S', and none has a split. Give --actions S=P or --actions S=S."
            );
    }

    private void AddSection(List<Statement> section)
    {
        // A blank means "do not split" or "do not surrender" only in a table that holds no other kind of move.
        var isSurrender = section[0].Section.IsSurrender;
        var codes = section
            .Where(statement => isSurrender || IsOfPair(statement))
            .Select(statement => reading.Vocabulary.Code(statement.Outcome.Entry))
            .OfType<ChartCode>()
            .ToList();
        var isOnlySurrenders = isSurrender && codes.TrueForAll(code => code.Surrenders || code.IsYesOrNo);
        var isOnlySplits = !isSurrender && codes.Count > 0 && codes.TrueForAll(code => code.Order is [Move.Split]);
        foreach (var statement in section)
        {
            var hands = HandsOf(statement);
            var isBlank =
                statement.Outcome.Values is null
                && TypedText.IsBlank(statement.Outcome.Entry)
                && reading.Vocabulary.Stated(statement.Outcome.Entry) is null;
            if (hands is null)
                RefuseLabel(statement);
            else if (hands.Count == 0 || statement.Upcard == Statement.NoUpcard)
                Skip(statement);
            else if (isBlank && isOnlySurrenders)
                Put(chart.Surrenders, statement, hands, ChartCode.No);
            else if (isBlank && isOnlySplits && IsOfPair(statement))
                Put(chart.Plays, statement, hands, ChartCode.No);
            else if (isBlank)
                CheckBlank(statement);
            else if (CodeOf(statement) is { } code)
                Add(statement, hands, code, isOnlySurrenders);
        }
    }

    private IReadOnlyList<ChartRow>? HandsOf(Statement statement)
    {
        var key = (statement.Hand, statement.Section.Group);
        if (!labels.TryGetValue(key, out var hands))
            labels[key] = hands = HandLabels.Rows(statement.Hand, statement.Section.Group);
        return hands;
    }

    private bool IsOfPair(Statement statement) => HandsOf(statement) is [{ Group: HandGroup.Pair }, ..];

    private void RefuseLabel(Statement statement)
    {
        var among = statement.Section.Group switch
        {
            HandGroup.Soft => " in a section of soft totals",
            HandGroup.Pair => " in a section of pairs",
            _ => "",
        };
        problems.AddOnce(
            (statement.Hand, statement.Section),
            statement.Place,
            $"{Quote(statement.Hand)} names no hand{among}. Write it like {HandLabels.Examples}. "
                + "If a spreadsheet made a date or a number of it, format the column as text."
        );
    }

    /// <summary>
    /// Skips an entry for a state that has no decision, such as a total of 2. If the entry is a split, the row is
    /// really one of pairs that lacks its heading, so it is refused.
    /// </summary>
    private void Skip(Statement statement)
    {
        if (
            statement.Upcard != Statement.NoUpcard
            && reading.Vocabulary.Code(statement.Outcome.Entry) is { Splits: true }
        )
            RefuseSplit(statement, Quote(statement.Hand));
        else
            impossible.Add(statement);
    }

    private void CheckBlank(Statement statement)
    {
        if (!statement.IsSaved && reading.Options.Missing is null)
            Refuse(statement, $"the entry for {statement.State} is missing. Use {MoveWords.Known}, or give --missing.");
    }

    private ChartCode? CodeOf(Statement statement)
    {
        if (statement.Outcome.Values is null)
            return MeaningOf(statement, statement.Outcome.Entry, $"the entry for {statement.State} is");
        if (!statement.Outcome.AreProbabilities)
            reading.Note("Each state plays its allowed action of the highest value, and the first of equals.");
        return ActionValues.ToCode(
            statement,
            action => MeaningOf(statement, action, "it has a value for the action"),
            problems
        );
    }

    private ChartCode? MeaningOf(Statement statement, string typed, string subject)
    {
        if (reading.Vocabulary.Code(typed) is { } code)
            return code;
        var number = TypedText.SmallInteger(typed);
        if (number is 0 or 1 && statement.IsObservation && reading.Rules.IsGymnasium && reading.Options.Actions is null)
        {
            reading.Note("Action 0 is read as stick and 1 as hit, as in Gymnasium. For others, give --actions.");
            return ChartCode.Of(number == 0 ? Move.Stand : Move.Hit);
        }

        var fix = $"Use {MoveWords.Known}, or say what it means with --actions, as in --actions X=Ds.";
        if (typed == UnsavedFormulas.Text)
            fix = "Save its value, or type the move.";
        else if (number is not null)
            fix = "Say what each number means with --actions, as in --actions 0=S,1=H,2=D,3=P.";
        else if (TypedText.Number(typed) is not null)
            fix =
                "Give a move, or a value for each action. "
                + "One value alone does not tell the move, so remove any block of such values.";
        if (number is not null && statement.IsObservation && !reading.Rules.IsGymnasium)
            fix += " For a table of Blackjack-v1, give --rules gymnasium instead.";

        // All values that are not whole numbers share one message, so that they do not fill the screen.
        var kind = number is null && TypedText.Number(typed) is not null ? "a fraction" : typed;
        problems.AddOnce(kind, statement.Place, $"{subject} {Quote(typed)}. {fix}");
        return null;
    }

    private void Add(Statement statement, IReadOnlyList<ChartRow> hands, ChartCode code, bool isOnlySurrenders)
    {
        var isPair = hands[0].Group == HandGroup.Pair;
        if (statement.Section.IsSurrender && (code.Surrenders || (isOnlySurrenders && !code.SplitNeedsDas)))
            Put(chart.Surrenders, statement, hands, code);
        else if (code.IsYesOrNo && (!isPair || statement.Section.IsSurrender))
            Refuse(
                statement,
                $"{Quote(statement.Outcome.Entry)} for {statement.State} is unclear. "
                    + "Yes and no need a table of pairs or of surrenders alone. Or give --actions."
            );
        else if (isPair || !code.Splits || statement.Outcome.Values is not null)
            Put(chart.Plays, statement, hands, code);
        else if (hands is [{ Group: HandGroup.Soft, Number: 12 }])
            Put(chart.Plays, statement, [new ChartRow(HandGroup.Pair, Cards.Ace)], code);
        else
            RefuseSplit(statement, $"{hands[0]}");
    }

    private void RefuseSplit(Statement statement, string hand) =>
        Refuse(
            statement,
            $"{Quote(statement.Outcome.Entry)} is illegal for {hand} against {Cards.Name(statement.Upcard)}: "
                + "only a pair can be split. Write a pair like 8,8."
        );

    private void Put(
        Dictionary<ChartState, ChartEntry> table,
        Statement statement,
        IReadOnlyList<ChartRow> hands,
        ChartCode code
    )
    {
        foreach (var state in hands.Select(hand => new ChartState(hand, statement.Upcard)))
        {
            if (table.TryAdd(state, new ChartEntry(code, statement.Place)) || table[state].Code.PlaysLike(code))
                continue;
            var other = table[state].Place;
            if (other.Source == statement.Place.Source && other.Wrapper != statement.Place.Wrapper)
            {
                throw problems.Fatal(
                    new Place(other.Source),
                    $"it holds several charts. Those under {Quote(other.Wrapper)} and {Quote(statement.Place.Wrapper)} "
                        + $"play {state} differently. Save the one to grade in a file of its own. "
                        + "If they are parts of one chart, name them hard, soft and pairs."
                );
            }

            Refuse(
                statement,
                $"{Quote(statement.Hand)} conflicts with {other.SeenFrom(statement.Place)}, "
                    + $"which plays {state} differently. {FixForConflict(statement, other)}"
            );
        }
    }

    private static string FixForConflict(Statement statement, Place other)
    {
        if (other == statement.Place)
            return "Tens, jacks, queens and kings are one card here, so make them agree.";
        if (other.Source != statement.Place.Source)
            return "Of several charts, keep one. Or name the parts of one chart hard, soft and pairs.";
        return statement.IsSaved
            ? "Keep one. Play that depends on a count cannot be graded, "
                + "and play that depends on the legal moves or on splits needs a cell table."
            : "Keep one, or put soft totals and pairs under the headings Soft and Pairs.";
    }

    private void Refuse(Statement statement, string problem) =>
        problems.AddOnce(statement.Place, statement.Place, problem);
}
