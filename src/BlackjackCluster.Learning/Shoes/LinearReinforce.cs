using System.Runtime.CompilerServices;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Cells;
using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Learning.Optimizers;
using BlackjackCluster.Learning.Parameters;
using BlackjackCluster.Learning.ParameterSharing;

namespace BlackjackCluster.Learning.Shoes;

/// <summary>
/// REINFORCE with an entropy bonus and Adam, for bets, insurance and moves whose logits are linear in the unseen cards.
/// A unit is a shard of the batch. The player that it ends in is greedy.
/// </summary>
internal sealed class LinearReinforce : IShoeOptimizer
{
    private const int MostDecisions = 96;

    private static readonly Parameter LearningRate = Parameter.Positive(
        "learning-rate",
        0.15,
        double.MaxValue,
        "Adam's first step size"
    );
    private static readonly Parameter HalvingHands = Parameter.Whole(
        "halving-hands",
        5_000_000,
        1,
        10_000_000_000_000,
        "h in h / (h + hands played), the factor of the step and of the entropy bonus"
    );
    private static readonly Parameter CardRate = Parameter.Real(
        "card-rate",
        0.15,
        0,
        1e6,
        "the step of the cards' weights, as a share of the constants'"
    );
    private static readonly Parameter Batch = Parameter.Whole("batch", 20_000, 1, 100_000_000, "hands per update");
    private static readonly Parameter Entropy = Parameter.Real(
        "entropy",
        0.1,
        0,
        1e3,
        "the entropy bonus's first weight"
    );

    private readonly Settings settings;
    private readonly ShoeGame game;
    private readonly LinearModel model;
    private readonly Sessions sessions;
    private readonly GradientSums sums;
    private readonly Adam adam;
    private readonly float[] theta;
    private readonly float[] gradient;
    private readonly float[] planned;
    private readonly LinearPlayer frozen;

    /// <summary>For each cell that can occur, the visits and the half bets that followed them.</summary>
    private readonly long[] visitsAndHalves;
    private readonly float[] baselines;
    private readonly Slope[] slopes = new Slope[MostDecisions * Moves.Count];
    private readonly int[] cellsMet = new int[MostDecisions];

    public LinearReinforce(ShoeRules rules, Settings settings, long seed)
    {
        this.settings = settings;
        game = new ShoeGame(rules);
        model = new LinearModel(rules, Sharing.Totals);
        sessions = new Sessions(settings.Whole(Batch), settings, seed);
        sums = new GradientSums(model.Entries);
        var cells = CellTable.For(rules.Table).Count;
        theta = State.Floats(model.Weights);
        adam = new Adam(State, model.Weights, settings[LearningRate]);
        visitsAndHalves = State.Longs(2 * cells);
        gradient = new float[theta.Length];
        planned = UnitInputs.Floats(model.Weights);
        baselines = UnitInputs.Floats(cells);
        frozen = new LinearPlayer(model, planned);
        TallyLength = model.Weights + cells;
    }

    public static ShoeMethod Method { get; } =
        new(
            "reinforce",
            "policy gradient for bets and plays, with logits that are linear in the unseen cards",
            100_000_000,
            [LearningRate, HalvingHands, CardRate, Batch, Shards.Parameter, Entropy],
            settings => settings.Whole(Batch),
            (rules, _, settings, seed) => new LinearReinforce(rules, settings, seed)
        );

    public SavedArrays State { get; } = new();

    public SavedArrays UnitInputs { get; } = new();

    public int Units => sessions.Units;

    public int TallyLength { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Plan(long generation)
    {
        WriteWeights(planned);
        for (var cell = 0; cell < visitsAndHalves.Length / 2; cell++)
            baselines[cell] = 0.5f * visitsAndHalves[2 * cell + 1] / (visitsAndHalves[2 * cell] + 1);
    }

    public void Evaluate(long generation, int unit, Tally tally)
    {
        foreach (var (cards, chances, hands) in sessions.Of(generation, unit))
        {
            var player = new Sampler(this, settings[Entropy] * Decay(generation), chances, tally);
            Sessions.Play(game, ref player, cards, hands);
            sums.MoveTo(tally);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fold(long generation, Tally tally)
    {
        var batch = settings[Batch];
        for (var weight = 0; weight < model.Weights; weight++)
            gradient[weight] = (float)(GradientSums.SumIn(tally, weight) / batch);
        adam.Ascend(theta, gradient, generation, Decay(generation));
        for (var entry = tally.NextUsed(model.Weights); entry >= 0; entry = tally.NextUsed(entry + 1))
        {
            visitsAndHalves[2 * (entry - model.Weights)] += tally[entry].Count;
            visitsAndHalves[2 * (entry - model.Weights) + 1] += tally[entry].Sum;
        }
    }

    public IShoePlayer CurrentPlayer() => new LinearPlayer(model, WriteWeights(new float[model.Weights]));

    private double Decay(long generation) =>
        settings[HalvingHands] / (settings[HalvingHands] + generation * settings[Batch]);

    /// <summary>Adam's steps are all of one size, so scaling a parameter scales the step of its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] WriteWeights(float[] weights)
    {
        var ofCards = (float)settings[CardRate];
        for (var weight = 0; weight < model.Weights; weight++)
        {
            var isScaled = weight % Features.Width != Features.Constant && weight / Features.Width < model.BetEntry;
            weights[weight] = theta[weight] * (isScaled ? ofCards : 1);
        }

        return weights;
    }

    /// <summary>The gradient for one entry's logit is <c>(return - Baseline) Score + Bonus</c>.</summary>
    private readonly record struct Slope(Features Inputs, int Entry, float Score, float Bonus, float Baseline);

    /// <summary>
    /// Samples every choice, and adds its gradient once the round is settled. Moves and insurance are credited at a bet
    /// of 1, since they do not depend on the bet, and its size would only add noise.
    /// </summary>
    private struct Sampler(LinearReinforce learner, double entropy, RandomStream chances, Tally tally) : IShoePlayer
    {
        private long drawn;
        private int slopeCount;
        private int cellCount;
        private Slope ofBet;
        private Slope? ofInsurance;

        public int Bet(in ShoeView view) =>
            1 + Climb(learner.model.BetEntry, view, learner.model.Rules.MaxBet - 1, out ofBet);

        public bool Insures(in ShoeView view)
        {
            var insures = Climb(learner.model.InsuranceEntry, view, top: 1, out var slope) == 1;
            ofInsurance = slope;
            return insures;
        }

        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
        public Move Play(in ShoeView view)
        {
            var entries = learner.model.Layout.Of(view.Cell);
            var inputs = learner.model.InputsOf(view.Unseen);
            Span<float> logits = stackalloc float[Moves.Count];
            Span<double> pi = stackalloc double[Moves.Count];
            Span<int> places = stackalloc int[Moves.Count];
            for (var move = 0; move < Moves.Count; move++)
            {
                var isLegal = entries[move] != SlotLayout.Illegal;
                places[move] = isLegal ? move : SlotLayout.Illegal;
                logits[move] = isLegal ? learner.frozen.Value(entries[move], inputs) : 0;
            }

            Softmax.OfCell(places, logits, pi);
            var left = chances.Uniform(drawn++);
            var chosen = 0;
            double meanLogit = 0;
            for (var move = 0; move < Moves.Count; move++)
            {
                chosen = left >= 0 && pi[move] > 0 ? move : chosen;
                left -= pi[move];
                meanLogit += pi[move] * logits[move];
            }

            // For logits z, ∂ log π(a) / ∂z(m) = [a = m] - π(m), and ∂H / ∂z(m) = -π(m) (z(m) - E z).
            for (var move = 0; move < Moves.Count; move++)
            {
                if (entries[move] == SlotLayout.Illegal)
                    continue;
                var score = (float)((move == chosen ? 1 : 0) - pi[move]);
                var bonus = (float)(-entropy * pi[move] * (logits[move] - meanLogit));
                learner.slopes[slopeCount++] = new(inputs, entries[move], score, bonus, learner.baselines[view.Cell]);
            }

            learner.cellsMet[cellCount++] = view.Cell;
            return (Move)chosen;
        }

        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
        public void Settle(in RoundResult result)
        {
            Credit(ofBet, (float)result.Profit(learner.model.Rules.Table.Payout));
            if (ofInsurance is { } insurance)
                Credit(insurance, result.InsuranceHalves * 0.5f);
            foreach (ref var slope in learner.slopes.AsSpan(0, slopeCount))
                Credit(slope, result.PlayHalves * 0.5f);
            foreach (var cell in learner.cellsMet.AsSpan(0, cellCount))
                tally.Add(learner.model.Weights + cell, 1, result.PlayHalves);
            (slopeCount, cellCount, ofInsurance) = (0, 0, null);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly void Credit(in Slope slope, float won) =>
            learner.sums.Add(slope.Entry, slope.Inputs, (won - slope.Baseline) * slope.Score + slope.Bonus);

        /// <summary>
        /// Samples a stake from 0 to <paramref name="top"/>. Winnings are in proportion to it, and so is its logit,
        /// which is the entry's function z for the top one.
        /// </summary>
        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
        private int Climb(int entry, in ShoeView view, int top, out Slope slope)
        {
            const double LargestLogit = 30;
            var inputs = learner.model.InputsOf(view.Unseen);
            var z = Math.Clamp(learner.frozen.Value(entry, inputs), -LargestLogit, LargestLogit);
            var rung = 1.0 / Math.Max(1, top);
            var ratio = PortableMath.Exp(z * rung);
            var (sum, mean, meanSquare, odds) = (0.0, 0.0, 0.0, 1.0);
            for (var stake = 0; stake <= top; stake++, odds *= ratio)
            {
                sum += odds;
                mean += odds * stake;
                meanSquare += odds * stake * stake;
            }

            var left = chances.Uniform(drawn++) * sum;
            var chosen = 0;
            odds = 1;
            for (var stake = 0; stake < top; stake++, odds *= ratio)
            {
                left -= odds;
                chosen += left >= 0 ? 1 : 0;
            }

            // With u = stake / top, ∂ log π / ∂z = u - E u, and ∂H / ∂z = -z Var u.
            mean /= sum;
            var variance = (meanSquare / sum - mean * mean) * rung * rung;
            var bonus = (float)(-entropy * z * variance);
            slope = new Slope(inputs, entry, (float)((chosen - mean) * rung), bonus, Baseline: 0);
            return chosen;
        }
    }
}
