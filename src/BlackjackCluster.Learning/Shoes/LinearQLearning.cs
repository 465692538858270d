using System.Runtime.CompilerServices;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Cells;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Learning.Parameters;
using BlackjackCluster.Learning.ParameterSharing;

namespace BlackjackCluster.Learning.Shoes;

/// <summary>
/// Q-learning (Watkins, 1989) with values that are linear in the unseen cards. It is given no tags, count or chart. The
/// values are frozen for a batch, and a unit is a shard. A bet changes no card, so it trains at a bet of 1, and learns
/// the round's value to bet by.
/// </summary>
internal sealed class LinearQLearning : IShoeOptimizer
{
    /// <summary>No round has more: every decision but a hand's last draws a card.</summary>
    private const int MostDecisions = 96;

    /// <summary>
    /// A batch moves a function at most this share of the way to its targets. The inputs have a squared length of about
    /// 10, so a longer step could overshoot where they hardly vary, as under a shuffle before every round.
    /// </summary>
    private const double LongestStep = 0.15;

    private static readonly Parameter Epsilon = Parameter.Real("epsilon", 0.3, 0, 1, "the share of random moves");
    private static readonly Parameter Recency = Parameter.Real(
        "recency",
        0.5,
        0,
        1e6,
        "h in the step (h + 1) / (h + visits)"
    );
    private static readonly Parameter PriorVisits = Parameter.Real(
        "prior-visits",
        3000,
        0,
        1e12,
        "added to the visits in the step of the cards' weights, which keeps them near 0 while evidence is thin"
    );
    private static readonly Parameter Batch = Parameter.Whole("batch", 20_000, 1, 100_000_000, "hands per generation");
    private static readonly Parameter Shared = Parameter.Choice(
        "sharing",
        ["draws", "stands", "totals"],
        "which moves are taken to be alike"
    );

    private readonly Settings settings;
    private readonly ShoeGame game;
    private readonly LinearModel model;
    private readonly Sessions sessions;
    private readonly GradientSums errors;
    private readonly double[] weights;
    private readonly long[] visits;
    private readonly float[] planned;
    private readonly LinearPlayer frozen;
    private readonly bool hitsTeachDoubles;
    private readonly int[] doubleOfHit;
    private readonly uint exploreBelow;
    private readonly Choice[] choices = new Choice[MostDecisions];

    public LinearQLearning(ShoeRules rules, Settings settings, long seed)
    {
        var sharing = settings.Kind(Shared);
        this.settings = settings;
        game = new ShoeGame(rules);
        model = new LinearModel(rules, sharing);
        sessions = new Sessions(settings.Whole(Batch), settings, seed);
        errors = new GradientSums(model.Entries);

        // Late steps are too small to change a float.
        weights = State.Doubles(model.Weights);
        visits = State.Longs(model.Entries);
        planned = UnitInputs.Floats(model.Weights);
        frozen = new LinearPlayer(model, planned);
        hitsTeachDoubles = sharing == Sharing.Draws;
        doubleOfHit =
        [
            .. model.Layout.Keys.Select(key => model.Layout.Find(key.Cell, Move.DoubleDown) ?? SlotLayout.Illegal),
        ];
        exploreBelow = (uint)(settings[Epsilon] * uint.MaxValue);
    }

    public static ShoeMethod Method { get; } =
        new(
            "q-learning",
            "action values that are linear in the unseen cards",
            100_000_000,
            [Epsilon, Recency, PriorVisits, Batch, Shards.Parameter, Shared],
            settings => settings.Whole(Batch),
            (rules, _, settings, seed) => new LinearQLearning(rules, settings, seed)
        );

    public SavedArrays State { get; } = new();

    public SavedArrays UnitInputs { get; } = new();

    public int Units => sessions.Units;

    public int TallyLength => model.Weights;

    public void Plan(long generation) => Narrow(planned);

    public void Evaluate(long generation, int unit, Tally tally)
    {
        foreach (var (cards, chances, hands) in sessions.Of(generation, unit))
        {
            Play(cards, chances, hands);
            errors.MoveTo(tally);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fold(long generation, Tally tally)
    {
        var recency = settings[Recency];
        var prior = settings[PriorVisits];
        for (var entry = 0; entry < model.Entries; entry++)
        {
            var added = GradientSums.VisitsIn(tally, entry);
            if (added == 0)
                continue;
            visits[entry] += added;
            var ofConstant = Math.Min(LongestStep / added, (recency + 1) / (recency + visits[entry]));
            var ofCards = Math.Min(ofConstant, (recency + 1) / (recency + visits[entry] + prior));
            for (var input = 0; input <= Features.Constant; input++)
            {
                var weight = entry * Features.Width + input;
                var step = input == Features.Constant ? ofConstant : ofCards;
                weights[weight] += step * GradientSums.SumIn(tally, weight);
            }
        }
    }

    public IShoePlayer CurrentPlayer() => new LinearPlayer(model, Narrow(new float[model.Weights]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] Narrow(float[] floats)
    {
        for (var i = 0; i < weights.Length; i++)
            floats[i] = (float)weights[i];
        return floats;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Play(RandomStream cards, RandomStream chances, int hands)
    {
        var seat = ShoeGame.Sit(cards);
        long drawn = 0;
        for (var round = 0; round < hands; round++)
        {
            game.Begin(ref seat);
            var atBet = model.InputsOf(seat.View.Unseen);
            Step(ref seat, Observations.ActionOfBet(1));
            var insurance = seat.View.Phase == Phase.Insurance ? Insure(ref seat) : default((Features, float)?);
            var count = 0;
            for (; seat.InRound; count++)
            {
                choices[count] = Choose(seat.View, seat.HandsFinished, isFirst: count == 0, chances.Bits(drawn++));
                Step(ref seat, (int)choices[count].Move);
            }

            var value = LearnPlay(choices.AsSpan(0, count), seat.Result);
            if (insurance is var (inputs, insuranceValue))
            {
                Learn(model.InsuranceEntry, inputs, seat.Result.InsuranceHalves * 0.5f);
                value += Math.Max(0, insuranceValue);
            }

            Learn(model.BetEntry, atBet, value);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void Step(ref ShoeSeat seat, int action) => game.Step(ref seat, action);

    /// <summary>Declining is worth 0 for certain, so training always insures.</summary>
    private (Features Inputs, float Value) Insure(ref ShoeSeat seat)
    {
        var inputs = model.InputsOf(seat.View.Unseen);
        Step(ref seat, Observations.TakeInsurance);
        return (inputs, frozen.Value(model.InsuranceEntry, inputs));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Choice Choose(in ShoeView view, int hand, bool isFirst, ulong bits)
    {
        var entries = model.Layout.Of(view.Cell);
        var inputs = model.InputsOf(view.Unseen);
        var (move, best) = frozen.Best(entries, inputs);

        // The first split's target counts on the best choice about resplitting, so that choice is never random.
        if ((uint)bits < exploreBelow && (isFirst || entries[(int)Move.Split] == SlotLayout.Illegal))
            move = RandomMove(entries, (uint)(bits >> 32));
        if (hitsTeachDoubles && move == Move.DoubleDown)
            move = Move.Hit;
        return new Choice(inputs, best, entries[(int)move], entries[(int)Move.Stand], hand, move);
    }

    private static Move RandomMove(ReadOnlySpan<int> entries, uint bits)
    {
        var legal = 0u;
        for (var move = 0; move < entries.Length; move++)
            legal |= (entries[move] != SlotLayout.Illegal ? 1u : 0) << move;
        for (var skipped = ((ulong)bits * uint.PopCount(legal)) >> 32; skipped > 0; skipped--)
            legal &= legal - 1;
        return (Move)uint.TrailingZeroCount(legal);
    }

    /// <summary>
    /// Learns from a round's moves, and returns its target. A move's target is what its hand won, or max Q of the next
    /// choice after a hit. The first split's is the sum over its hands.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float LearnPlay(ReadOnlySpan<Choice> made, in RoundResult result)
    {
        var ofAllHands = result.PlayHalves * 0.5f;
        if (made.IsEmpty)
            return result.PaysNatural ? (float)model.Rules.Table.Payout : ofAllHands;

        for (var i = 0; i < made.Length; i++)
        {
            ref readonly var choice = ref made[i];
            if (choice.Move == Move.Split)
                continue;
            var won = result.HalvesOf(choice.Hand) * 0.5f;
            if (i > 0 && (made[i - 1].Move == Move.Split || made[i - 1].Hand != choice.Hand))
                ofAllHands += choice.Best - won;
            var playedOn = i + 1 < made.Length && made[i + 1].Hand == choice.Hand;
            Learn(choice.Entry, choice.Inputs, playedOn ? made[i + 1].Best : won);
            if (hitsTeachDoubles && choice.Move == Move.Hit && doubleOfHit[choice.Entry] != SlotLayout.Illegal)
            {
                var standing = playedOn ? frozen.Value(made[i + 1].StandEntry, made[i + 1].Inputs) : won;
                Learn(doubleOfHit[choice.Entry], choice.Inputs, 2 * standing);
            }
        }

        if (made[0].Move == Move.Split)
            Learn(made[0].Entry, made[0].Inputs, ofAllHands);
        return made[0].Best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Learn(int entry, in Features inputs, float target) =>
        errors.Add(entry, inputs, target - frozen.Value(entry, inputs));

    /// <summary>A move that was made, with max Q where it was made, and the number of its hand in the round.</summary>
    private readonly record struct Choice(Features Inputs, float Best, int Entry, int StandEntry, int Hand, Move Move);
}
