using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.Charts;

/// <summary>Plays a chart in every cell of a game.</summary>
internal sealed class ChartPolicy(Chart chart, Reading reading)
{
    private const int MostNamed = 5;

    private readonly Rules rules = reading.Rules;
    private readonly CellTable cells = CellTable.For(reading.Rules);
    private readonly HashSet<ChartRow> givenRows = [.. chart.Plays.Keys.Select(state => state.Hand)];

    // These collect what the notes and errors report, so they hold only states that can occur in play.
    private readonly Dictionary<ChartState, Cell> missing = [];
    private readonly HashSet<ChartState> untrained = [];
    private readonly SortedDictionary<(HandGroup, int), string> implied = [];

    public PolicyFile Play(Place whole)
    {
        if (reading.Options.RulesAreAssumed && LooksLikeGymnasium())
        {
            throw reading.Problems.Fatal(
                whole,
                "it only stands and hits, so its game is unclear. "
                    + $"Give --rules gymnasium for Blackjack-v1, or --rules {rules} for the full game."
            );
        }

        var moves = new Move[cells.Count];
        var codes = new ChartCode?[cells.Count];
        foreach (var number in cells.FileOrder)
        {
            var cell = cells[number];
            codes[number] = CodeFor(cell, isReachable: number < cells.ReachableCount);
            moves[number] = codes[number]?.In(cell, rules) ?? Move.Stand;
        }

        if (missing.Count > 0 && reading.Options.Missing is null)
            RefuseMissing(whole);
        AddNotes();
        var policy = Policy.FromMoves(cells, moves);
        if (Array.Exists(codes, code => code?.Probabilities is not null))
            policy = Policy
                .FromNumberedProbabilities(cells, (cell, move) => Probability(cells[cell], move, codes[cell]))
                .WithGreedyMovesOf(policy);
        return new PolicyFile(policy, CoversAllCells: Array.TrueForAll(codes, code => code is not null))
        {
            MissingStates = reading.Options.Missing is null ? 0 : missing.Count + untrained.Count,
        };
    }

    /// <summary>Whether the chart has no move and no row that Gymnasium's Blackjack-v1 lacks.</summary>
    private bool LooksLikeGymnasium() =>
        chart is { Plays.Count: > 0, Surrenders.Count: 0 }
        && (chart.IsSaved || givenRows.All(row => row.Group != HandGroup.Pair))
        && chart.Plays.Values.All(entry => entry.Code.Order.All(move => move is Move.Stand or Move.Hit));

    /// <summary>Probabilities are masked to the legal moves, and scaled to sum to 1.</summary>
    private double Probability(Cell cell, Move move, ChartCode? code)
    {
        var legal = code?.Probabilities?.Where((_, other) => cell.Allows((Move)other)).Sum() ?? 0;
        if (legal > 0)
            return code!.Probabilities![(int)move] / legal;
        return move == (code?.In(cell, rules) ?? Move.Stand) ? 1 : 0;
    }

    /// <summary>A pair's row comes first if it splits, then a table of surrenders, and then the hand's row.</summary>
    private ChartCode? CodeFor(Cell cell, bool isReachable)
    {
        var total = new ChartState(ChartRow.TotalOf(cell), cell.Upcard);
        var pair = new ChartState(new ChartRow(HandGroup.Pair, cell.Pair), cell.Upcard);
        var ofPair = cell.CanSplit ? Given(pair, isReachable) : null;
        var pairMove = ofPair?.In(cell, rules);
        var surrender = chart.Surrenders.GetValueOrDefault(pair)
            ?? (pairMove == Move.Split ? null : chart.Surrenders.GetValueOrDefault(total));
        if (cell.CanSurrender && surrender is { Code.Order.Count: > 0 })
            return ChartCode.Of(Move.Surrender);
        if (pairMove is not null)
            return ofPair;

        // A split ace that is not split again can only stand.
        if (!cell.Allows(Move.Hit))
            return ChartCode.Of(Move.Stand);
        if ((Given(total, isReachable) ?? Implied(total, isReachable)) is { } code)
            return code;
        if (!isReachable)
            return null;
        if (!untrained.Contains(total))
            missing.TryAdd(total, cell);
        return reading.Options.Missing is { } assumed ? ChartCode.Of(assumed) : null;
    }

    private ChartCode? Given(ChartState state, bool isReachable)
    {
        // Where a table of surrenders alone has the state, its Rh or Rs also says what to do otherwise.
        var code = chart.Plays.GetValueOrDefault(state)?.Code;
        if (code is null && chart.Surrenders.GetValueOrDefault(state)?.Code is { Surrenders: true } surrender)
            return givenRows.Contains(state.Hand) ? surrender : null;
        if (code is not { IsUntrained: true })
            return code;
        if (isReachable)
            untrained.Add(state);
        return reading.Options.Missing is { } assumed ? ChartCode.Of(assumed) : code;
    }

    /// <summary>The move that a chart implies for a total that has no row, or null if it implies none.</summary>
    private ChartCode? Implied(ChartState state, bool isReachable)
    {
        var hand = state.Hand;
        if (chart.IsSaved || givenRows.Contains(hand))
            return null;
        var given = ChartRow.All(hand.Group).Where(givenRows.Contains).ToList();
        ChartCode? code = null;
        if (hand is { Group: HandGroup.Hard, Number: 4 } && givenRows.Contains(hand with { Number = 5 }))
            code = Given(state with { Hand = hand with { Number = 5 } }, isReachable);
        else if (hand.Number == 21 || (given is [.., var top] && hand.Number > top.Number && Always(top, Move.Stand)))
            code = ChartCode.Of(Move.Stand);
        else if (
            given is [{ Group: HandGroup.Hard, Number: <= 9 } bottom, ..]
            && hand.Number < bottom.Number
            && Always(bottom, Move.Hit)
        )
            code = ChartCode.Of(Move.Hit);

        // Nearly every chart leaves out hard 4 and 21, so those need no note.
        if (code is not null && isReachable && hand.Number is not (4 or 21))
            implied[(hand.Group, hand.Number)] = $"{hand} {code.Order[0].Name()}s";
        return code;
    }

    private bool Always(ChartRow hand, Move move) =>
        Enumerable
            .Range(Cards.Lowest, Cards.Values)
            .All(upcard =>
                chart.Plays.GetValueOrDefault(new ChartState(hand, upcard))?.Code.Order is [var only] && only == move
            );

    private void RefuseMissing(Place whole)
    {
        var examples = string.Join(", ", missing.Keys.Take(MostNamed));
        reading.Problems.Add(
            whole,
            $"it lacks {Plural.Of(missing.Count, "state")} that can occur under {rules}, such as {examples}. "
                + (chart.IsSaved ? "A state with a blank or NaN counts as lacking. " : "")
                + "Add them, or give the move to assume there: --missing stand or --missing hit."
        );
        var absentRows = missing
            .Where(state => !givenRows.Contains(state.Key.Hand))
            .DistinctBy(state => state.Key.Hand);
        foreach (var (state, cell) in chart.IsSaved ? [] : absentRows.Take(MostNamed))
        {
            var pair = new ChartRow(HandGroup.Pair, cell.Pair);
            var row = cell.CanSplit && !givenRows.Contains(pair) ? $"{pair} or {state.Hand}" : $"{state.Hand}";
            reading.Problems.Add(whole, $"the row for {row} is missing, and that hand can occur in play. Add it.");
        }

        reading.Problems.ThrowIfAny();
    }

    private void AddNotes()
    {
        var assumed = reading.Options.Missing?.Name();
        if (missing.Count > 0)
            reading.Note($"It lacks {Plural.Of(missing.Count, "state")}, where it is taken to {assumed}.");
        if (untrained.Count > 0)
        {
            var play = assumed is null
                ? "There it plays its first action. To change that, give --missing"
                : $"There it is taken to {assumed}";
            reading.Note($"Every value is 0 in {Plural.Of(untrained.Count, "state")}, as if never met. {play}.");
        }

        if (implied.Count > 0)
            reading.Note($"Rows left out play like the nearest one: {string.Join(", ", implied.Values)}.");
        var codes = chart.Plays.Values.Concat(chart.Surrenders.Values).Select(entry => entry.Code).ToList();
        if (!rules.Surrender && (chart.Surrenders.Count > 0 || codes.Exists(code => code.Surrenders)))
            reading.Note($"Its surrenders are not played, since {rules} has none. See --rules.");
        if (rules.MaxHands == 1 && givenRows.Any(row => row.Group == HandGroup.Pair))
            reading.Note($"Its rows of pairs are not played, since {rules} has no splits.");
    }
}
